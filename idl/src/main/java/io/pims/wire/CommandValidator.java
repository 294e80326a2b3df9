package io.pims.wire;

import java.util.ArrayList;
import java.util.List;

/**
 * Applies a command's own rules, alike for every encoding. What needs a session, such as who owns
 * an id, is left to the server. Safe for any number of threads.
 */
public final class CommandValidator {
  private final Limits limits;

  public CommandValidator(Limits limits) {
    this.limits = limits;
  }

  /** Accepts or refuses a command whole, except that a move loses only its bad entries. */
  public Verdict validate(Command command) {
    if (command instanceof Command.Move move) {
      return keepValidEntries(move);
    }
    try {
      command.check(limits);
      return Verdict.accepted(command);
    } catch (Refusal refusal) {
      return Verdict.refused(command.req(), refusal);
    }
  }

  private Verdict keepValidEntries(Command.Move move) {
    List<Motion> valid = new ArrayList<>(move.moves().size());
    List<Refusal> refusals = new ArrayList<>();
    for (int i = 0; i < move.moves().size(); i++) {
      try {
        move.moves().get(i).check(i, limits);
        valid.add(move.moves().get(i));
      } catch (Refusal refusal) {
        refusals.add(refusal);
      }
    }
    return new Verdict(new Command.Move(move.req(), valid), move.req(), refusals);
  }
}
