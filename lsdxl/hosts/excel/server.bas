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

Private loaded As Boolean

Public Function LsdxlServer() As Object
    Dim server As Variant, folder As String, launch As String
    If Not loaded Then
{{FOLDER}}
        If LoadLibrary(folder & "\" & DLL_NAME) = 0 Then Err.Raise 1000, , "Cannot load " & folder & "\" & DLL_NAME
        loaded = True
    End If
{{LAUNCH}}
    If XLPyDLLActivateAuto(server, launch, 1) <> 0 Then Err.Raise 1000, , server
    Set LsdxlServer = server
End Function
