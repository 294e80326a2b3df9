package io.pims.lab.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pims.server.ChannelKind;
import io.pims.testing.ChildJvm;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LocalClusterTest {
  @Test
  void aSignalLeavesNoFolderBehind(@TempDir Path temp) throws IOException, InterruptedException {
    Process child = ChildJvm.start(Idle.class, temp.toString());
    try {
      assertThat(child.inputReader(UTF_8).lines().anyMatch("up"::equals)).isTrue();
      assertThat(temp).isDirectoryContaining("glob:**/pims-*");
      child.destroy();
      child.waitFor();
      assertThat(temp).isEmptyDirectory();
    } finally {
      child.destroyForcibly();
    }
  }

  static final class Idle {
    private Idle() {}

    public static void main(String[] args) throws InterruptedException {
      System.setProperty("java.io.tmpdir", args[0]);
      LocalCluster.start(1, ChannelKind.JMS);
      System.out.println("up");
      Thread.currentThread().join();
    }
  }
}
