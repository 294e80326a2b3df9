package io.pims.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

/** Holds the arrows of docs/architecture.md. It lives here because this module sees them all. */
class ArchitectureTest {
  private static final String[] ENGINE = {
    "io.pims.model..", "io.pims.match..", "io.pims.predict..", "io.pims.link..", "io.pims.engine.."
  };
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .withImportOption(location -> !location.contains("io/pims/testing"))
          .importPackages("io.pims");

  @Test
  void modulesUseOnlyWhatIsBelowThem() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("engine")
        .definedBy(ENGINE)
        .layer("wire")
        .definedBy("io.pims.wire..", "io.pims.idl..")
        .layer("transport")
        .definedBy("io.pims.transport..")
        .layer("registry")
        .definedBy("io.pims.registry..")
        .layer("client")
        .definedBy("io.pims.client..")
        .layer("server")
        .definedBy("io.pims.server..")
        .layer("lab")
        .definedBy("io.pims.lab..")
        .layer("cli")
        .definedBy("io.pims.cli..")
        .whereLayer("engine")
        .mayNotAccessAnyLayer()
        .whereLayer("wire")
        .mayNotAccessAnyLayer()
        .whereLayer("transport")
        .mayOnlyAccessLayers("wire")
        .whereLayer("registry")
        .mayOnlyAccessLayers("engine")
        .whereLayer("client")
        .mayOnlyAccessLayers("wire", "transport")
        .whereLayer("server")
        .mayOnlyAccessLayers("engine", "wire", "transport", "registry")
        .whereLayer("lab")
        .mayOnlyBeAccessedByLayers("cli")
        .whereLayer("cli")
        .mayNotBeAccessedByAnyLayer()
        .ensureAllClassesAreContainedInArchitecture()
        .check(PRODUCT);
  }

  @Test
  void packagesHaveNoCycles() {
    slices().matching("io.pims.(*)..").should().beFreeOfCycles().check(PRODUCT);
    slices().matching("io.pims.server.(**)").should().beFreeOfCycles().check(PRODUCT);
    slices().matching("io.pims.lab.(**)").should().beFreeOfCycles().check(PRODUCT);
    slices().matching("io.pims.cli.(**)").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void onlyTheCommandParsesFlags() {
    noClasses()
        .that()
        .resideOutsideOfPackage("io.pims.cli..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("picocli..")
        .check(PRODUCT);
  }

  @Test
  void theEngineDoesNoIo() {
    noClasses()
        .that()
        .resideInAnyPackage(ENGINE)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "java.io..",
            "java.net..",
            "java.nio.channels..",
            "java.nio.file..",
            "java.sql..",
            "org.slf4j..")
        .check(PRODUCT);
  }

  @Test
  void theEngineHasNoThreadsAndNoClock() {
    noClasses()
        .that()
        .resideInAnyPackage(ENGINE)
        .should()
        .dependOnClassesThat()
        .haveNameMatching(
            ".*\\.(Thread|Timer|Executors|.*PoolExecutor|ForkJoinPool|Clock|Instant|Date|(Local|Zoned|Offset).*(Date|Time))")
        .orShould()
        .callMethod(System.class, "nanoTime")
        .orShould()
        .callMethod(System.class, "currentTimeMillis")
        .check(PRODUCT);
  }

  @Test
  void nothingIsDeserialisedTheJavaWay() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .haveNameMatching(".*\\.Object(InputStream|Message)")
        .check(PRODUCT);
  }
}
