package io.pims.server.broker;

import static com.tngtech.archunit.core.domain.JavaCall.Predicates.target;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.nameMatching;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

/** Keeps an upgrade of Artemis a matter of one package, which the compiler can check. */
class ArtemisBoundaryTest {
  private static final String BROKER = "io.pims.server.broker";
  private static final JavaClasses SERVER =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("io.pims.server");

  @Test
  void onlyTheBrokerPackageUsesArtemis() {
    noClasses()
        .that()
        .resideOutsideOfPackage(BROKER)
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.apache.activemq..")
        .check(SERVER);
  }

  @Test
  void theBrokerPackageUsesNoReflection() {
    noClasses()
        .that()
        .resideInAPackage(BROKER)
        .should()
        .callMethodWhere(target(nameMatching("setAccessible|trySetAccessible|privateLookupIn")))
        .orShould()
        .dependOnClassesThat()
        .resideInAPackage("java.lang.reflect")
        .check(SERVER);
  }

  @Test
  void onlyTheseImplementationClassesAreUsed() {
    assertThat(
            SERVER.stream()
                .flatMap(each -> each.getDirectDependenciesFromSelf().stream())
                .map(dependency -> dependency.getTargetClass().getName())
                .filter(name -> name.matches("org\\.apache\\.activemq\\..*\\.impl\\..*"))
                .map(name -> name.substring(name.lastIndexOf('.') + 1))
                .distinct())
        .containsExactlyInAnyOrder(
            // Configuration, which has no other form.
            "AddressInfo",
            "AddressSettings",
            "ConfigurationImpl",
            "NettyAcceptorFactory",
            "NettyConnectorFactory",
            // Each of these has a comment that says why, where it is used.
            "CoreMessage",
            "DefaultSSLContextFactory",
            "FilterImpl",
            "NettyAcceptor",
            "RoutingContextImpl");
  }
}
