<?xml version="1.0" encoding="UTF-8"?>
<!-- A user's project, for LibraryIT. It fills in the manual's dependency, and the versions of the
     plugins in Portsplit's own build, so that this one needs no network. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>example</groupId>
  <artifactId>example</artifactId>
  <version>1</version>

  <properties>
    <maven.compiler.release>17</maven.compiler.release>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
  </properties>

  <dependencies>
    <!-- DEPENDENCY -->
  </dependencies>

  <build>
    <plugins>
      <!-- PLUGINS -->
    </plugins>
  </build>
</project>
