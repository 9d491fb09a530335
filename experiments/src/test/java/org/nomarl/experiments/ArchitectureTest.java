package org.nomarl.experiments;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import ai.djl.ndarray.NDManager;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.Architectures;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("org.nomarl");

    @Test
    void learnersNeverSeeTheChannelOrTheSolver() {
        noClasses()
                .that()
                .resideInAnyPackage(
                        "org.nomarl.agents..",
                        "org.nomarl.models..",
                        "org.nomarl.env",
                        "org.nomarl.env.log",
                        "org.nomarl.env.internal..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.nomarl.env.channel..", "org.nomarl.solver..")
                .check(CLASSES);
    }

    @Test
    void onlyTorchStartsDjlSoItIsAlwaysOffline() {
        noClasses()
                .that()
                .resideOutsideOfPackages("..internal.network", "..internal.deep")
                .and()
                .doNotHaveSimpleName("NetworkFactory")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("ai.djl..")
                .check(CLASSES);
        noClasses()
                .that()
                .doNotHaveSimpleName("Torch")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("ai.djl.engine..")
                .orShould()
                .callMethod(NDManager.class, "newBaseManager")
                .check(CLASSES);
    }

    @Test
    void thePartsOfARunDependOnlyOnThoseBeforeThem() {
        Architectures.LayeredArchitecture parts =
                Architectures.layeredArchitecture().consideringOnlyDependenciesInLayers();
        for (String part :
                List.of("settings", "experience", "tabular", "deep", "confirmation", "dual", "offline", "run")) {
            parts = parts.layer(part).definedBy("org.nomarl.agents.internal." + part);
        }
        parts.whereLayer("settings")
                .mayNotAccessAnyLayer()
                .whereLayer("experience")
                .mayOnlyAccessLayers("settings")
                .whereLayer("tabular")
                .mayOnlyAccessLayers("settings", "experience")
                .whereLayer("deep")
                .mayOnlyAccessLayers("settings", "experience")
                .whereLayer("confirmation")
                .mayOnlyAccessLayers("experience")
                .whereLayer("dual")
                .mayOnlyAccessLayers("settings", "experience", "confirmation")
                .whereLayer("offline")
                .mayOnlyAccessLayers("settings", "experience", "confirmation", "dual")
                .check(CLASSES);
    }

    @Test
    void ordinaryCommandsNeedNoSpark() {
        noClasses()
                .that()
                .haveNameNotMatching(".*SparkRunner.*")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.apache.spark..", "scala..")
                .check(CLASSES);
    }

    @Test
    void nothingOpensAConnectionOrDeserialisesObjects() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .haveNameMatching("java\\.net\\..*|java\\.io\\.ObjectInputStream")
                .check(CLASSES);
    }
}
