@echo off
setlocal DisableDelayedExpansion
if "%~1"=="" goto double_clicked
"%~dp0program\python.exe" -m fabricate %*
exit /b %errorlevel%

:double_clicked
echo To open the page, extract the ZIP and double-click "Start fabricate".
echo This file is the command for a terminal. There, try: fabricate --help
pause
exit /b 2
