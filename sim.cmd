@echo off
rem Runs sim from this checkout, after building what has changed.
setlocal
set "out=%~dp0artifacts\launcher"
where dotnet >nul 2>nul
if errorlevel 1 (
  echo error: sim needs the .NET 10 SDK, and 'dotnet' is not on the PATH. 1>&2
  exit /b 1
)
dotnet msbuild "%~dp0packaging\launcher.proj" -nologo -verbosity:quiet -nodeReuse:false 1>&2
if errorlevel 1 exit /b 1
dotnet "%out%\sim.dll" %*
exit /b %errorlevel%
