package org.nomarl.experiments;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import ai.djl.ndarray.NDManager;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.SlicesRuleDefinition;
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
                        "org.nomarl.planning..",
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
                .resideOutsideOfPackages("..internal.torch", "..internal.modelfree")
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
    void modelFreeLearnersCannotReachCountsOrPlanning() {
        noClasses()
                .that()
                .resideInAnyPackage("..internal.modelfree", "..internal.learner", "..internal.torch")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("..internal.modelbased", "org.nomarl.planning..")
                .check(CLASSES);
    }

    @Test
    void noPackagesImportInACircle() {
        SlicesRuleDefinition.slices()
                .matching("org.nomarl.(**)")
                .should()
                .beFreeOfCycles()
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
