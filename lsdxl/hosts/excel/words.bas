Option Explicit
Option Private Module

' Windows' number for the language of Excel's menus.
Public Function LsdxlLanguage() As Long
    On Error Resume Next
    LsdxlLanguage = Application.LanguageSettings.LanguageID(2)
End Function

Public Function LsdxlJapanese() As Boolean
    LsdxlJapanese = (LsdxlLanguage() = 1041)
End Function

Public Function LsdxlSay(ByVal key As String) As String
    Dim phrase As String
    Select Case key
{{PHRASES}}
    End Select
    LsdxlSay = phrase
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
