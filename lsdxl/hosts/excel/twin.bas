Option Explicit
Option Private Module

' This workbook calculates nothing itself: it hands each formula to the lsdxl add-in, wherever that is installed.

Public Function LsdxlForward(ByVal formula As String, ByVal args As Variant) As Variant
    Dim addinName As String
    On Error GoTo absent
    ' Without this line, Run would look for a file of that name in the current folder.
    addinName = Application.Workbooks("{{ADDIN}}").Name
    LsdxlForward = Application.Run("'" & addinName & "'!LsdxlCall", formula, args)
    Exit Function
absent:
    If formula = "LSD_WHY" Then
        LsdxlForward = LsdxlSay("no add-in")
    Else
        LsdxlForward = CVErr(2029)
    End If
End Function
