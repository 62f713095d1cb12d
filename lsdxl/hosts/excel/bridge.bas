Option Explicit
Option Private Module

' Every formula passes through LsdxlCall. Saved workbooks call it by name, so its signature never changes.

Private Const RETRY_SECONDS As Double = 5

Private failure As String
Private failedAt As Double

Public Function LsdxlCall(ByVal formula As String, ByVal args As Variant) As Variant
    Dim server As Object, sent() As Variant, i As Long
    ' Starting Python again for each of a thousand cells would freeze Excel.
    If failure <> "" And Abs(Timer - failedAt) < RETRY_SECONDS Then GoTo unavailable
    On Error GoTo notStarted
    Set server = LsdxlServer()
    failure = ""
    On Error GoTo failed
    ReDim sent(0 To UBound(args) + 2)
    sent(0) = formula
    sent(1) = CallerAddress()
    For i = 0 To UBound(args)
        sent(i + 2) = ValuesOf(args(i))
    Next i
    LsdxlCall = WithErrors(server.CallUDF("lsdxl.hosts.excel.bridge", "forward", sent))
    Exit Function
failed:
    LsdxlCall = Unanswered(formula, Err.Description)
    Exit Function
notStarted:
    failure = "Python did not start: " & Err.Description
    failedAt = Timer
unavailable:
    LsdxlCall = Unanswered(formula, failure)
End Function

Private Function Unanswered(ByVal formula As String, ByVal reason As String) As Variant
    If formula = "LSD_WHY" Then
        Unanswered = "Run 'lsdxl doctor'. " & reason
    Else
        Unanswered = CVErr(2015)
    End If
End Function

Private Function CallerAddress() As String
    On Error Resume Next
    CallerAddress = Application.Caller.Address(False, False, 1, True)
End Function

' Value2 neither rounds cells formatted as currency nor turns numbers into dates.
Private Function ValuesOf(Optional ByVal arg As Variant) As Variant
    If IsMissing(arg) Then
        ValuesOf = Empty
    ElseIf Not IsObject(arg) Then
        ValuesOf = arg
    ElseIf arg.Areas.Count > 1 Then
        ValuesOf = CVErr(2023)
    ElseIf arg.CountLarge <= {{SMALL_RANGE}} Then
        ValuesOf = arg.Value2
    Else
        ValuesOf = UsedPart(arg).Value2
    End If
End Function

' A whole column or row, less its unused end. The top left corner stays, and so do row numbers in messages.
Private Function UsedPart(ByVal area As Object) As Object
    Dim used As Object, down As Long, across As Long
    Set used = area.Worksheet.UsedRange
    down = Clipped(used.Row + used.Rows.Count - area.Row, area.Rows.Count)
    across = Clipped(used.Column + used.Columns.Count - area.Column, area.Columns.Count)
    Set UsedPart = area.Resize(down, across)
End Function

Private Function Clipped(ByVal wanted As Long, ByVal most As Long) As Long
    Clipped = wanted
    If wanted > most Then Clipped = most
    If wanted < 1 Then Clipped = 1
End Function

' Python sends every number as a Double, and an error value as the Long that CVErr takes.
Private Function WithErrors(ByVal answer As Variant) As Variant
    Dim i As Long, j As Long
    If Not IsArray(answer) Then
        If VarType(answer) = vbLong Then answer = CVErr(answer)
    ElseIf IsTable(answer) Then
        For i = LBound(answer, 1) To UBound(answer, 1)
            For j = LBound(answer, 2) To UBound(answer, 2)
                If VarType(answer(i, j)) = vbLong Then answer(i, j) = CVErr(answer(i, j))
            Next j
        Next i
    Else
        For i = LBound(answer) To UBound(answer)
            If VarType(answer(i)) = vbLong Then answer(i) = CVErr(answer(i))
        Next i
    End If
    WithErrors = answer
End Function

Private Function IsTable(ByRef answer As Variant) As Boolean
    On Error Resume Next
    IsTable = UBound(answer, 2) >= 0
End Function

' VBA source is stored in one code page, so any other character is written as ~ and four hex digits.
Public Function LsdxlText(ByVal coded As String) As String
    Dim parts As Variant, i As Long, decoded As String
    parts = Split(coded, "~")
    decoded = parts(0)
    For i = 1 To UBound(parts)
        decoded = decoded & ChrW(CLng("&H" & Left$(parts(i), 2)) * 256 + CLng("&H" & Mid$(parts(i), 3, 2)))
        decoded = decoded & Mid$(parts(i), 5)
    Next i
    LsdxlText = decoded
End Function
