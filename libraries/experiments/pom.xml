<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>tfm</groupId>
    <artifactId>tfm-parent</artifactId>
    <version>0.2.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>tfm-experiments</artifactId>
  <description>The paper's tables and pictures.</description>

  <dependencies>
    <dependency>
      <groupId>tfm</groupId>
      <artifactId>tfm-io</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>tfm</groupId>
      <artifactId>tfm-learning</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
