package io.pims.cli.serve;

import io.pims.cli.settings.SecretFlag;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Gives {@code pims serve} a flag for each {@link Setting}. Their values stay text. */
final class SettingFlags implements CommandLine.IModelTransformer {
  @Override
  public CommandSpec transform(CommandSpec command) {
    command.addOption(
        OptionSpec.builder("--config")
            .type(String.class)
            .paramLabel("FILE")
            .description("Settings as lines of name = value.")
            .build());
    for (Setting setting : Setting.ALL) {
      OptionSpec.Builder flag = OptionSpec.builder(setting.flag()).description(setting.help());
      command.addOption(
          switch (setting.form()) {
            case SWITCH -> flag.type(boolean.class).build();
            case LIST, MAP -> flag.type(String[].class).paramLabel(setting.label()).build();
            case VALUE, SECRET -> flag.type(String.class).paramLabel(setting.label()).build();
          });
      if (setting.form() == Setting.Form.SECRET) {
        command.addOption(
            OptionSpec.builder("--" + setting.name())
                .type(String.class)
                .hidden(true)
                .parameterConsumer(new SecretFlag())
                .build());
      }
    }
    return command;
  }
}
