@echo off
setlocal DisableDelayedExpansion
title fabricate
rem A file that is double-clicked inside a ZIP is copied out alone.
if not exist "%~dp0program\python.exe" goto not_extracted

echo fabricate is starting. Its page will open in your browser.
echo Keep this window open while you work, and close it when you are done.
echo.
"%~dp0program\python.exe" -m fabricate serve
if "%errorlevel%"=="0" exit /b 0

echo.
echo fabricate could not run. Any lines above say why.
echo Extract the ZIP again into a new folder, and start it from there.
echo If that does not help, see "If it does not start" in the file "Read me".
pause
exit /b 1

:not_extracted
echo fabricate cannot run from inside the ZIP, or away from its folder "program".
echo Right-click the ZIP and choose "Extract All".
echo Then double-click "Start fabricate" in the new folder.
pause
exit /b 1
