package io.pims.cli.status;

import io.pims.cli.options.ServerOption;
import io.pims.cli.options.TlsOption;
import io.pims.lab.failure.FailureException;
import io.pims.lab.metrics.StatusClient;
import io.pims.server.membership.Roster;
import io.pims.server.net.HostAndPort;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** The flags and the output of {@code pims status}. */
@Command(
    name = "status",
    description =
        "Shows a running cluster as a table. Exits with 1 if a server or its registry is down, or a server is cut off.",
    footer = {"%nExample:", "  pims status", "  pims status --connect 127.0.0.1:7410"})
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
public final class StatusCommand implements Runnable {
  @Spec private CommandSpec spec;
  @Mixin private ServerOption server;
  @Mixin private TlsOption tls;

  @Override
  public void run() {
    StatusClient statusClient = new StatusClient(tls.get());
    Roster roster = roster(statusClient);
    Map<String, CompletableFuture<StatusClient.ServerStatus>> reports = new TreeMap<>();
    // Keep the address that the user gave: a server in a container may be reachable by no
    // other.
    reports.put(roster.self(), statusClient.report(server.address()));
    roster
        .others()
        .forEach(other -> reports.put(other, statusClient.report(HostAndPort.parse(other))));
    StatusTable table = new StatusTable();
    List<String> faults = new ArrayList<>();
    reports.forEach(
        (address, pending) -> {
          try {
            StatusClient.ServerStatus report = pending.join();
            table.addUp(address, report);
            if (StatusTable.registryState(report).equals("down")) {
              faults.add("the registry of " + address + " is down");
            }
            if (report.health().peers() < roster.others().size()) {
              faults.add(
                  "%s reaches %s of %s others"
                      .formatted(address, report.health().peers(), roster.others().size()));
            }
          } catch (CompletionException e) {
            table.addDown(address);
            faults.add(0, address + " is down (" + StatusClient.explain(e) + ")");
          }
        });
    table.print(spec.commandLine().getOut());
    if (!faults.isEmpty()) {
      throw new FailureException(String.join("; ", faults));
    }
  }

  private Roster roster(StatusClient statusClient) {
    try {
      return statusClient.roster(server.address()).join();
    } catch (CompletionException e) {
      throw server.unreachable(StatusClient.explain(e), e);
    }
  }
}
