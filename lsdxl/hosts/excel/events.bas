Option Explicit

Private WithEvents host As Application
Private described As Boolean

Private Sub Workbook_Open()
    Dim book As Workbook
    Set host = Application
    For Each book In Application.Workbooks
        Relink book
    Next book
    Describe
End Sub

Private Sub host_WorkbookOpen(ByVal Wb As Workbook)
    Relink Wb
End Sub

Private Sub host_WorkbookActivate(ByVal Wb As Workbook)
    Describe
End Sub

' Excel refuses help texts until a workbook is visible, so this is tried until it succeeds.
Private Sub Describe()
    If described Then Exit Sub
    On Error GoTo later
    LsdxlDescribe Application.LanguageSettings.LanguageID(2) = 1041
    described = True
later:
    ThisWorkbook.Saved = True
End Sub

' Excel saves a call to an add-in with the add-in's path, which is another on a colleague's PC.
Private Sub Relink(ByVal book As Object)
    Dim links As Variant, link As Variant
    On Error GoTo done
    links = book.LinkSources(1)
    If Not IsArray(links) Then Exit Sub
    For Each link In links
        If IsOtherCopy(link) Then book.ChangeLink link, ThisWorkbook.FullName, 1
    Next link
done:
End Sub

Private Function IsOtherCopy(ByVal link As String) As Boolean
    Dim fileName As String
    fileName = Mid$(link, InStrRev(Replace(link, "/", "\"), "\") + 1)
    IsOtherCopy = LCase$(fileName) = "{{ADDIN}}" And LCase$(link) <> LCase$(ThisWorkbook.FullName)
End Function
