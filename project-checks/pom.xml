<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.maynard</groupId>
    <artifactId>maynard</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>project-checks</artifactId>
  <description>Tests of the project as a whole: its layers, and the code in its docs</description>
</project>
