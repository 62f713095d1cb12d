"""The installer inside the Windows zip, which bundle/build.py makes.

The zip's Python imports this package straight from packages.zip, where nothing compiled can load. So all but
`connect`, which runs in an installed copy, keeps to the standard library.
"""
