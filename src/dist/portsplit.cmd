@echo off
rem Runs the portsplit.jar beside this script. It needs only Java 17 or later.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
"%JAVA%" -XX:+UseSerialGC -XX:MaxRAMPercentage=60 %JAVA_OPTS% -jar "%~dp0portsplit.jar" %*
exit /b %ERRORLEVEL%
