<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.pims</groupId>
    <artifactId>pims-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>pims-idl</artifactId>
  <description>What goes over a wire between a client and a server.</description>

  <dependencies>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-core</artifactId>
    </dependency>
    <!-- Only for CORBA. JacORB needs the javax.rmi classes that left the JDK. -->
    <dependency>
      <groupId>org.jacorb</groupId>
      <artifactId>jacorb</artifactId>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>org.jboss.spec.javax.rmi</groupId>
      <artifactId>jboss-rmi-api_1.0_spec</artifactId>
      <optional>true</optional>
    </dependency>
  </dependencies>

  <properties>
    <idl.output>${project.build.directory}/generated-sources/idl</idl.output>
  </properties>

  <build>
    <plugins>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>exec-maven-plugin</artifactId>
        <version>3.5.0</version>
        <executions>
          <execution>
            <id>compile-idl</id>
            <phase>generate-sources</phase>
            <goals>
              <goal>java</goal>
            </goals>
            <configuration>
              <mainClass>org.jacorb.idl.parser</mainClass>
              <includePluginDependencies>true</includePluginDependencies>
              <includeProjectDependencies>false</includeProjectDependencies>
              <blockSystemExit>true</blockSystemExit>
              <sourceRoot>${idl.output}</sourceRoot>
              <arguments>
                <argument>-notimestamps</argument>
                <argument>-i2jpackage</argument>
                <argument>Pims:io.pims.idl</argument>
                <argument>-i2jpackage</argument>
                <argument>PimsCluster:io.pims.idl.cluster</argument>
                <argument>-d</argument>
                <argument>${idl.output}</argument>
                <argument>${project.basedir}/src/main/idl/pims.idl</argument>
                <argument>${project.basedir}/src/main/idl/cluster.idl</argument>
              </arguments>
            </configuration>
          </execution>
        </executions>
        <dependencies>
          <dependency>
            <groupId>org.jacorb</groupId>
            <artifactId>jacorb-idl-compiler</artifactId>
            <version>${jacorb.version}</version>
            <exclusions>
              <exclusion>
                <groupId>org.apache.ant</groupId>
                <artifactId>*</artifactId>
              </exclusion>
            </exclusions>
          </dependency>
        </dependencies>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <archive>
            <manifestEntries>
              <Automatic-Module-Name>io.pims.wire</Automatic-Module-Name>
            </manifestEntries>
          </archive>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
