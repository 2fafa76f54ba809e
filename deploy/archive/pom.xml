<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>tfm</groupId>
    <artifactId>tfm-parent</artifactId>
    <version>0.2.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>tfm-archive</artifactId>
  <packaging>pom</packaging>
  <description>Packs the command, both services and the manual into cli/target/tfm-VERSION.tar.gz.</description>

  <properties>
    <assembly.skipAssembly>${quick}</assembly.skipAssembly>
  </properties>

  <dependencies>
    <dependency>
      <groupId>tfm</groupId>
      <artifactId>tfm-cli</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>tfm</groupId>
      <artifactId>tfm-stream-app</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>tfm</groupId>
      <artifactId>tfm-trainer</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>

  <build>
    <finalName>tfm-${project.version}</finalName>
    <plugins>
      <plugin>
        <artifactId>maven-assembly-plugin</artifactId>
        <version>3.8.0</version>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>single</goal>
            </goals>
            <configuration>
              <descriptors>
                <descriptor>assembly.xml</descriptor>
              </descriptors>
              <outputDirectory>${project.basedir}/../../cli/target</outputDirectory>
              <appendAssemblyId>false</appendAssemblyId>
              <attach>false</attach>
              <tarLongFileMode>posix</tarLongFileMode>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
