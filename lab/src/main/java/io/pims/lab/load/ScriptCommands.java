package io.pims.lab.load;

import io.pims.lab.workload.MovementScript;
import io.pims.lab.workload.RunPlan;
import io.pims.wire.Command;
import io.pims.wire.Field;
import io.pims.wire.GivenFields;
import io.pims.wire.Motion;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Builds the commands that a script's clients send. An object's name is its number. */
record ScriptCommands(MovementScript script, LoadTarget target) {
  Command.Hello hello() {
    Command.Hello usual = Command.Hello.DEFAULT;
    double flushMillis = (double) script.plan().workload().flush().toMillis();
    return new Command.Hello(
        null,
        usual.version(),
        target.token().orElse(null),
        null,
        usual.lingerSeconds(),
        0,
        flushMillis,
        0);
  }

  Command.Register register(int client) {
    RunPlan plan = script.plan();
    return new Command.Register(
        null,
        IntStream.range(plan.firstObjectOf(client), plan.firstObjectOf(client + 1))
            .mapToObj(this::describe)
            .toList());
  }

  Command.Move move(int client, List<String> ids, int step) {
    List<Motion> moves = new ArrayList<>(ids.size());
    for (String id : ids) {
      int object = script.plan().firstObjectOf(client) + moves.size();
      moves.add(Motion.to(id, script.position(object, step)));
    }
    return new Command.Move(null, moves);
  }

  private GivenFields describe(int object) {
    return GivenFields.NONE
        .with(Field.NAME, Integer.toString(object))
        .with(Field.WORLD, target.world())
        .with(Field.POS, script.position(object, 0))
        .with(Field.AURA, script.aura(object))
        .with(Field.MAX_SPEED, script.speed(object));
  }
}
