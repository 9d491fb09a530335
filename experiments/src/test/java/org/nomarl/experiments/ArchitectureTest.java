package org.nomarl.experiments;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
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
                        "org.nomarl.env.internal")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.nomarl.env.channel..", "org.nomarl.solver..")
                .check(CLASSES);
    }

    @Test
    void onlyTheTorchClassesTouchDjlSoItIsAlwaysOffline() {
        noClasses()
                .that()
                .haveSimpleNameNotStartingWith("Torch")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("ai.djl..")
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
