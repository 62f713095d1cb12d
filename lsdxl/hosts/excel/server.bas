Option Explicit
Option Private Module

' Starts xlwings' UDF server. The interpreter is fixed here: no workbook, sheet or settings file is consulted.
' What this add-in was built for, as 'lsdxl doctor' reads it:
{{STAMP}}

#If Win64 Then
Private Const DLL_NAME As String = "{{DLL64}}"
Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "{{DLL64}}" (ByRef Result As Variant, Optional ByVal Config As String = "", Optional ByVal mode As Long = 1) As Long
#Else
Private Const DLL_NAME As String = "{{DLL32}}"
Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "{{DLL32}}" (ByRef Result As Variant, Optional ByVal Config As String = "", Optional ByVal mode As Long = 1) As Long
#End If
Private Declare PtrSafe Function LoadLibrary Lib "KERNEL32" Alias "LoadLibraryA" (ByVal lpLibFileName As String) As LongPtr

' Excel is frozen while Python starts. After a failure that took longer than QUICK_SECONDS, only the ribbon's
' "Check the installation" tries again. A quick failure is tried again after RETRY_SECONDS, not for every cell.
Private Const QUICK_SECONDS As Double = 1
Private Const RETRY_SECONDS As Double = 5
' A server that has died is started again, unless it dies in this many calls in a row.
Private Const MOST_DEATHS As Long = 2

Private loaded As Boolean
Private failure As String
Private failedAt As Double
Private givenUp As Boolean
Private deaths As Long

' The server, or Nothing and the reason.
Public Function LsdxlServer(ByRef reason As String) As Object
    Dim began As Double
    began = Timer
    reason = failure
    If givenUp Then Exit Function
    If failure <> "" And Abs(began - failedAt) < RETRY_SECONDS Then Exit Function
    On Error GoTo notStarted
    Set LsdxlServer = Started()
    failure = ""
    Exit Function
notStarted:
    failure = Err.Description
    failure = LsdxlSay("not started") & failure
    failedAt = Timer
    givenUp = Abs(failedAt - began) > QUICK_SECONDS
    reason = failure
End Function

Private Function Started() As Object
    Dim server As Variant, folder As String, launch As String
    If Not loaded Then
{{FOLDER}}
        If LoadLibrary(folder & "\" & DLL_NAME) = 0 Then Err.Raise 1000, , LsdxlSay("no dll") & folder & "\" & DLL_NAME
        loaded = True
    End If
{{LAUNCH}}
    If XLPyDLLActivateAuto(server, launch, 1) <> 0 Then Err.Raise 1000, , server
    Set Started = server
End Function

Public Sub LsdxlAnswered()
    deaths = 0
End Sub

' The reason to give for a call that raised this error. The three numbers are COM's for a server that has gone.
Public Function LsdxlCallFailed(ByVal code As Long, ByVal said As String) As String
    Dim reason As String
    reason = LsdxlSay("no answer") & said & " (" & Hex$(code) & ")"
    If code = 462 Or code = &H800706BA Or code = &H800706BE Then deaths = deaths + 1
    If deaths >= MOST_DEATHS Then
        givenUp = True
        failure = reason
    End If
    LsdxlCallFailed = reason
End Function

' Lets the next call start Python again. True if cells have been left without it.
Public Function LsdxlTryAgain() As Boolean
    LsdxlTryAgain = (failure <> "")
    failure = ""
    givenUp = False
    deaths = 0
End Function
