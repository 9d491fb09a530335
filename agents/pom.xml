<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.nomarl</groupId>
    <artifactId>noma</artifactId>
    <version>0.2.0</version>
  </parent>
  <artifactId>noma-agents</artifactId>
  <description>Model-free learners under a primal-dual loop, online and offline</description>

  <dependencies>
    <dependency>
      <groupId>org.nomarl</groupId>
      <artifactId>noma-models</artifactId>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-nop</artifactId>
      <version>2.0.17</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
