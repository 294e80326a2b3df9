package io.pims.wire;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Judges the values in a command, alike for every encoding. What needs a session, such as who owns
 * an id, is left to the server. Safe for any number of threads.
 */
public final class CommandValidator {
  private final FieldRules rules;
  private final InterestRules interestRules;

  public CommandValidator(Limits limits) {
    this.rules = new FieldRules(limits);
    this.interestRules = new InterestRules(rules, limits);
  }

  /** Accepts or refuses a command whole, except that a move loses only its bad entries. */
  public Verdict validate(Command command) {
    if (command instanceof Command.Move move) {
      return sift(move);
    }
    try {
      if (command instanceof Command.Hello hello) {
        checkHello(hello);
      } else if (command instanceof Command.Register register) {
        for (int i = 0; i < register.objects().size(); i++) {
          checkObject(register.objects().get(i), i);
        }
      } else if (command instanceof Command.Change change) {
        checkChange(change);
      } else if (command instanceof Command.Deregister deregister) {
        checkIds(deregister.ids());
      } else if (command instanceof Command.Follow follow && follow.id() != null) {
        FieldRules.id("id", follow.id());
      } else if (command instanceof Command.Send send) {
        FieldRules.id("from", send.from());
        rules.kind("kind", send.kind());
        rules.eventData(send.data());
      }
      return Verdict.accepted(command);
    } catch (Refusal refusal) {
      return Verdict.refused(command.req(), refusal);
    }
  }

  /** Checks {@code moves[index]} alone, for a decoder that must skip entries it can't read. */
  public void checkMotion(Motion motion, int index) throws Refusal {
    try {
      FieldRules.id("id", motion.id());
      rules.vector("pos", motion.pos());
      rules.state(motion.state());
      rules.heading(motion.heading());
    } catch (Refusal refusal) {
      throw refusal.inside("moves", index);
    }
  }

  private Verdict sift(Command.Move move) {
    List<Motion> good = new ArrayList<>(move.moves().size());
    List<Refusal> refusals = new ArrayList<>();
    for (int i = 0; i < move.moves().size(); i++) {
      try {
        checkMotion(move.moves().get(i), i);
        good.add(move.moves().get(i));
      } catch (Refusal refusal) {
        refusals.add(refusal);
      }
    }
    return new Verdict(new Command.Move(move.req(), good), move.req(), refusals);
  }

  private static void checkHello(Command.Hello hello) throws Refusal {
    if (hello.version() != Command.Hello.VERSION) {
      throw FieldRules.invalid(
          "version must be " + Command.Hello.VERSION + ", got " + hello.version());
    }
    FieldRules.amount("linger", hello.lingerSeconds());
    FieldRules.amount("timeout", hello.timeoutSeconds());
    FieldRules.amount("flush", hello.flushMillis());
    FieldRules.amount("budget", hello.budgetBytesPerSecond());
  }

  private void checkObject(ObjectSpec object, int index) throws Refusal {
    try {
      rules.label("name", object.name());
      rules.label("type", object.type());
      rules.label("world", object.world());
      rules.vector("pos", object.pos());
      rules.size("aura", object.aura());
      rules.size("maxSpeed", object.maxSpeed());
      rules.state(object.state());
      rules.heading(object.heading());
      Interest interest = object.interest();
      interestRules.check(interest);
      if (object.aura() == null && interest.emits() == null && interest.senses() == null) {
        throw FieldRules.invalid("aura is required, unless emits or senses is given");
      }
    } catch (Refusal refusal) {
      throw refusal.inside("objects", index);
    }
  }

  private void checkChange(Command.Change change) throws Refusal {
    FieldRules.id("id", change.id());
    rules.vector("pos", change.pos());
    rules.size("aura", change.aura());
    rules.size("maxSpeed", change.maxSpeed());
    rules.state(change.state());
    rules.heading(change.heading());
    interestRules.check(change.interest());
  }

  private static void checkIds(List<String> ids) throws Refusal {
    Set<String> seen = new HashSet<>();
    for (int i = 0; i < ids.size(); i++) {
      String field = "ids[" + i + "]";
      FieldRules.id(field, ids.get(i));
      if (!seen.add(ids.get(i))) {
        throw FieldRules.invalid(field + " must not repeat, got " + Excerpt.quoted(ids.get(i)));
      }
    }
  }
}
