<?xml version="1.0" encoding="UTF-8"?>
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0"
          xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
          xsi:schemaLocation="http://maven.apache.org/ASSEMBLY/2.2.0 https://maven.apache.org/xsd/assembly-2.2.0.xsd">
  <id>package</id>
  <formats>
    <format>tar.gz</format>
  </formats>

  <dependencySets>
    <dependencySet>
      <outputDirectory>lib</outputDirectory>
      <scope>runtime</scope>
      <fileMode>0644</fileMode>
    </dependencySet>
  </dependencySets>

  <fileSets>
    <fileSet>
      <directory>src/package/bin</directory>
      <outputDirectory>bin</outputDirectory>
      <fileMode>0755</fileMode>
      <lineEnding>unix</lineEnding>
    </fileSet>
    <fileSet>
      <directory>src/package</directory>
      <outputDirectory>.</outputDirectory>
      <includes>
        <include>deploy/</include>
        <include>examples/</include>
      </includes>
    </fileSet>
    <fileSet>
      <directory>..</directory>
      <outputDirectory>.</outputDirectory>
      <includes>
        <include>LICENSE</include>
        <include>README.md</include>
        <include>docs/</include>
      </includes>
    </fileSet>
    <fileSet>
      <directory>../idl/src/main/idl</directory>
      <outputDirectory>idl</outputDirectory>
    </fileSet>
    <!-- The examples and the clients in other languages: all that is not the Java client's build. -->
    <fileSet>
      <directory>../client-api</directory>
      <outputDirectory>.</outputDirectory>
      <excludes>
        <exclude>pom.xml</exclude>
        <exclude>src/</exclude>
        <exclude>target/</exclude>
        <exclude>**/.*</exclude>
        <exclude>**/node_modules/</exclude>
        <exclude>**/test/</exclude>
        <exclude>**/*.tgz</exclude>
      </excludes>
    </fileSet>
  </fileSets>

  <files>
    <file>
      <source>${project.build.directory}/notices/THIRD-PARTY.txt</source>
    </file>
  </files>
</assembly>
