<configuration>
  <statusListener class="ch.qos.logback.core.status.NopStatusListener"/>

  <appender name="stderr" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <charset>UTF-8</charset>
      <pattern>%d{HH:mm:ss.SSS} %-5level %msg%n</pattern>
    </encoder>
  </appender>

  <!-- Only serve is chatty by default; PIMS_LOG=debug makes any command so. -->
  <logger name="io.pims" level="${PIMS_LOG:-${pims.log:-warn}}"/>
  <!-- Artemis logs each connection that ends; what matters reaches us as an exception. -->
  <logger name="org.apache.activemq" level="${PIMS_LIBRARY_LOG:-off}"/>
  <!-- So does JacORB. -->
  <logger name="org.jacorb" level="${PIMS_LIBRARY_LOG:-off}"/>
  <logger name="io.pims.server.channel.corba.NotificationService" level="${PIMS_LIBRARY_LOG:-off}"/>

  <root level="${PIMS_LIBRARY_LOG:-error}">
    <appender-ref ref="stderr"/>
  </root>
</configuration>
