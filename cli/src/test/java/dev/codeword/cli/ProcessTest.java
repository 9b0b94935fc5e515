package dev.codeword.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What only a process of its own can show: signals, pipes and limits. */
@Timeout(60)
class ProcessTest {
  private static final byte[] LINES = LineOracle.bytes(LineOracle.random(1, 300_000, 40));

  @TempDir Path dir;

  @Test
  void aClosedPipeEndsItWithoutAWord() throws Exception {
    Process sort = start("", "sort", Files.write(dir.resolve("in"), LINES));
    assertTrue(sort.getInputStream().read() >= 0);
    sort.getInputStream().close();
    assertEquals("", new String(sort.getErrorStream().readAllBytes(), UTF_8));
    assertEquals(141, sort.waitFor());
  }

  @ParameterizedTest
  @ValueSource(strings = {"text", "run"})
  void killDuringASpillLeavesOnlyTheOldOutput(String form) throws Exception {
    Path out = Files.writeString(dir.resolve("out"), "old");
    Process sort = start("", "sort --memory 1M --to " + form + " --temp-dir", dir, "-o", out);
    // When a pipe has taken several times the budget, the sort has spilled.
    sort.getOutputStream().write(LINES);
    sort.getOutputStream().flush();
    sort.toHandle().destroyForcibly();
    assertEquals(128 + 9, sort.waitFor());
    assertOnlyOld(out);
  }

  @ParameterizedTest
  @ValueSource(strings = {"text", "run"})
  void aSignalRemovesTheUnfinishedOutput(String form) throws Exception {
    Path out = Files.writeString(dir.resolve("out"), "old");
    Process merge = start("", "merge --memory 4M --to " + form + " -o", out);
    merge.getOutputStream().write("line\n".repeat(500_000).getBytes(UTF_8));
    merge.getOutputStream().flush();
    while (LineOracle.namesIn(dir).size() == 1) {
      Thread.sleep(5);
    }
    merge.toHandle().destroy();
    assertEquals("", new String(merge.getErrorStream().readAllBytes(), UTF_8));
    assertEquals(128 + 15, merge.waitFor());
    assertOnlyOld(out);
  }

  @Test
  void aSpillThatFailsOnOneOfSeveralThreadsIsNamed() throws Exception {
    Path file = Files.write(dir.resolve("in"), LINES);
    String absent = "export TMPDIR='" + dir.resolve("absent") + "' && ";
    Process sort = start(absent, "sort --threads 2 --memory 9M", file, file, file);
    String error = new String(sort.getErrorStream().readAllBytes(), UTF_8);
    assertTrue(error.startsWith("codeword: cannot create a spill file"), error);
    assertEquals(2, sort.waitFor());
  }

  @Test
  void mergesMoreFilesThanCanBeOpen() throws Exception {
    Path file = Files.writeString(dir.resolve("in"), "a\nb\n");
    Process merge = start("ulimit -n 96 && ", "merge", Collections.nCopies(120, file).toArray());
    String out = new String(merge.getInputStream().readAllBytes(), UTF_8);
    assertEquals("", new String(merge.getErrorStream().readAllBytes(), UTF_8));
    assertEquals("a\n".repeat(120) + "b\n".repeat(120), out);
  }

  @Test
  void aFileThatTheShellOpensForOutputIsReadFirst() throws Exception {
    String low = "a line\n".repeat(100_000);
    String high = "b line\n".repeat(100_000);
    Path file = Files.writeString(dir.resolve("in"), high + low);
    assertEquals(0, start("exec 1<>'" + file + "' && ", "sort", file).waitFor());
    assertEquals(low + high, Files.readString(file));
  }

  private void assertOnlyOld(Path out) throws IOException {
    assertEquals("old", Files.readString(out));
    assertEquals(List.of("out"), LineOracle.namesIn(dir));
  }

  private static Process start(String shellPrefix, String words, Object... more)
      throws IOException {
    List<String> command = new ArrayList<>(List.of("sh", "-c", shellPrefix + "exec \"$@\"", "sh"));
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xmx64m"));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
    command.addAll(Codeword.arguments(words, more));
    ProcessBuilder builder = new ProcessBuilder(command);
    builder.environment().remove("JAVA_TOOL_OPTIONS");
    return builder.start();
  }
}
