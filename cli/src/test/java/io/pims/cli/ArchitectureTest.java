package io.pims.cli;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds the arrows of docs/architecture.md. It lives here because this module sees them all. */
class ArchitectureTest {
  private static final String[] ENGINE = {
    "io.pims.model..",
    "io.pims.match..",
    "io.pims.predict..",
    "io.pims.link..",
    "io.pims.store..",
    "io.pims.visibility..",
    "io.pims.fanout..",
    "io.pims.replication..",
    "io.pims.ownership..",
    "io.pims.engine.."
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
    slices().matching("io.pims.(**)").should().beFreeOfCycles().check(PRODUCT);
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "model, ''",
    "match, ''",
    "predict, model",
    "link, model predict",
    "store, model",
    "visibility, model store match",
    "fanout, model store visibility",
    "replication, model store predict link",
    "ownership, model store link replication",
    "engine.tick, model store visibility fanout predict link replication ownership"
  })
  void theEnginesPackagesUseOnlyTheirArrows(String name, String mayUse) {
    checkArrows("io.pims.", name, mayUse);
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "timer, ''",
    "admin.metrics, ''",
    "ingress, admin.metrics",
    "egress, timer admin.metrics",
    "registry, ingress admin.metrics",
    "session, ingress egress registry timer access admin.metrics",
    "placement, session registry timer",
    "loop, session ingress registry timer channel net admin.metrics",
    "gateway.tcp, session ingress egress",
    "gateway.udp, session ingress egress gateway.tcp net admin.metrics",
    "gateway.ws, session ingress egress gateway.tcp admin.http",
    "gateway.corba, session ingress egress net admin.metrics",
    "topics, broker egress admin.metrics",
    "channel.jms, channel broker",
    "channel.corba, channel access net"
  })
  void theServersPackagesUseOnlyTheirArrows(String name, String mayUse) {
    checkArrows("io.pims.server.", name, mayUse);
  }

  /** A reader who meets a name should not have to ask which class it is. */
  @Test
  void onlyReleasedClassesShareAName() {
    Set<String> released =
        Set.of("io.pims.client", "io.pims.engine", "io.pims.model", "io.pims.match");
    Map<String, List<JavaClass>> byName =
        PRODUCT.stream()
            .filter(
                type -> type.isTopLevelClass() && !type.getPackageName().startsWith("io.pims.idl"))
            .filter(type -> !type.getSimpleName().equals("package-info"))
            .collect(Collectors.groupingBy(JavaClass::getSimpleName));

    assertThat(byName.values())
        .filteredOn(twins -> twins.size() > 1)
        .flatMap(twins -> twins)
        .allMatch(twin -> released.contains(((JavaClass) twin).getPackageName()));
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

  /** Of the packages under {@code root}, the named one may use only itself and the listed ones. */
  private static void checkArrows(String root, String name, String mayUse) {
    String[] allowed =
        Stream.of((name + " " + mayUse).strip().split(" "))
            .map(root::concat)
            .toArray(String[]::new);
    noClasses()
        .that()
        .resideInAPackage(root + name)
        .should()
        .dependOnClassesThat(resideInAPackage(root + ".").and(resideOutsideOfPackages(allowed)))
        .check(PRODUCT);
  }
}
