<configuration>
  <!-- These tests cause errors on purpose, and read them from the command's output. -->
  <root level="OFF"/>
</configuration>
