<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.nomarl</groupId>
    <artifactId>noma</artifactId>
    <version>0.4.0</version>
  </parent>
  <artifactId>noma-models</artifactId>
  <description>Policies of every form, their files, and playing them</description>

  <properties>
    <test.jvm>${short.jvm}</test.jvm>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.nomarl</groupId>
      <artifactId>noma-env</artifactId>
    </dependency>
    <!-- For the type that NetworkFactory returns. It brings no engine. -->
    <dependency>
      <groupId>ai.djl</groupId>
      <artifactId>api</artifactId>
      <version>${djl.version}</version>
    </dependency>
  </dependencies>
</project>
