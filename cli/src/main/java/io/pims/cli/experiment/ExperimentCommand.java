package io.pims.cli.experiment;

import io.pims.cli.experiment.relevance.RelevanceCommand;
import picocli.CommandLine.Command;

/** Groups the experiments. */
@Command(
    name = "experiment",
    description = "Runs one of the papers' experiments.",
    footer = {"", "Example:", "  pims experiment relevance --out results"},
    subcommands = RelevanceCommand.class)
public final class ExperimentCommand {}
