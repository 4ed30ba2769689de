<!-- Silent, unless JAVA_OPTS has -Dbank.log=INFO or another level. -->
<configuration>
  <appender name="stderr" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <pattern>%d{HH:mm:ss.SSS} %-5level [%thread] %logger{0}: %replace(%msg%n%ex){'(?i)(password\w*=)[^&amp;\s]*', '$1***'}%nopex</pattern>
    </encoder>
  </appender>
  <root level="${bank.log:-OFF}">
    <appender-ref ref="stderr"/>
  </root>
</configuration>
