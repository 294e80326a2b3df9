package io.pims.cli.experiment;

import picocli.CommandLine.Command;

/** Groups the experiments. */
@Command(
    name = "experiment",
    description = "Runs one of the papers' experiments.",
    footer = {
      "",
      "Example:",
      "  pims experiment scale --servers 1 --clients 500 --out results",
      "  pims experiment relevance --out results"
    },
    subcommands = {ScaleCommand.class, RelevanceCommand.class})
public final class ExperimentCommand {}
