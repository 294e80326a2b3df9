<configuration>
  <appender name="stderr" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <pattern>%level %logger: %msg%n</pattern>
    </encoder>
  </appender>
  <!-- It warns of each connection that ends, and of each message that was on it. -->
  <logger name="org.apache.activemq" level="ERROR"/>
  <logger name="org.jacorb" level="OFF"/>
  <root level="WARN">
    <appender-ref ref="stderr"/>
  </root>
</configuration>
