"""LibreOffice Calc: an extension that passes each call to a worker process in this Python."""
