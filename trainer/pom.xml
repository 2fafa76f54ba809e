<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>tfm</groupId>
    <artifactId>tfm-parent</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>tfm-trainer</artifactId>
  <description>The service that refits models and publishes the better ones.</description>

  <properties>
    <tfm.jvm>${tfm.numerical-jvm}</tfm.jvm>
  </properties>

  <dependencies>
    <dependency>
      <groupId>tfm</groupId>
      <artifactId>tfm-service</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>tfm</groupId>
      <artifactId>tfm-learning</artifactId>
      <version>${project.version}</version>
      <!-- Whoever starts the trainer puts PyTorch's native library on the class path, so that it is stored once. -->
      <exclusions>
        <exclusion>
          <groupId>ai.djl.pytorch</groupId>
          <artifactId>pytorch-native-cpu</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <groupId>io.quarkus</groupId>
        <artifactId>quarkus-maven-plugin</artifactId>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>tests</id>
      <activation>
        <property>
          <name>!quick</name>
        </property>
      </activation>
      <dependencies>
        <dependency>
          <groupId>tfm</groupId>
          <artifactId>tfm-catalog</artifactId>
          <version>${project.version}</version>
          <type>test-jar</type>
          <scope>test</scope>
        </dependency>
        <dependency>
          <groupId>org.apache.kafka</groupId>
          <artifactId>kafka-clients</artifactId>
          <version>${kafka.version}</version>
          <classifier>test</classifier>
          <scope>test</scope>
        </dependency>
        <dependency>
          <groupId>ai.djl.pytorch</groupId>
          <artifactId>pytorch-native-cpu</artifactId>
          <version>${pytorch.version}</version>
          <classifier>${pytorch.platform}</classifier>
          <scope>test</scope>
        </dependency>
      </dependencies>
      <build>
        <plugins>
          <plugin>
            <groupId>org.jacoco</groupId>
            <artifactId>jacoco-maven-plugin</artifactId>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
