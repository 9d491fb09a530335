@echo off
rem Runs noma from its unpacked archive. JAVA_HOME picks the Java, and JAVA_OPTS is passed to it.
setlocal
set "NOMA_JAVA=java"
if defined JAVA_HOME set "NOMA_JAVA=%JAVA_HOME%\bin\java"
"%NOMA_JAVA%" %JAVA_OPTS% -jar "%~dp0..\lib\noma-experiments.jar" %*
exit /b %ERRORLEVEL%
