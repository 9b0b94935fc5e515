package dev.codeword.cli.run;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.codeword.cli.Codeword;
import dev.codeword.cli.LineOracle;
import dev.codeword.key.Column;
import dev.codeword.key.KeyEncoder;
import dev.codeword.key.KeySchema;
import dev.codeword.memory.MemoryBudget;
import dev.codeword.run.RangeTombstone;
import dev.codeword.run.RunOptions;
import dev.codeword.run.RunWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RunCommandsTest {
  private final List<String> lines = LineOracle.random(1, 30_000, 30);

  @TempDir Path dir;

  @Test
  void aRunFileHoldsTheSortedLines() {
    Path run = sortToRun("a.run", lines);
    assertArrayEquals(
        LineOracle.bytes(LineOracle.sorted(lines, "")), Codeword.run("dump", run).result());
    String report = Codeword.run("inspect", run).out();
    assertTrue(report.contains("rows: 30000\n") && report.endsWith("verified: ok\n"), report);
    assertEquals("", Codeword.run("dump", sortToRun("empty.run", List.of())).out());
  }

  @Test
  void mergeTakesRunFilesBesideText() throws IOException {
    List<Object> inputs = new ArrayList<>();
    for (int i = 0; i < 30; i++) {
      List<String> part = LineOracle.sorted(lines.subList(1000 * i, 1000 * (i + 1)), "");
      inputs.add(
          i % 5 == 0 ? LineOracle.write(dir.resolve("f" + i), part) : sortToRun("f" + i, part));
    }
    assertArrayEquals(
        LineOracle.bytes(LineOracle.sorted(lines, "")),
        Codeword.run("merge --memory 1M", inputs.toArray()).result());
    Codeword.run("merge -r", inputs.toArray()).assertFails("run files merge in their own order");

    Object second = inputs.get(1);
    inputs.addAll(List.of("-o", second));
    assertEquals("", Codeword.run("merge -u --to run", inputs.toArray()).out());
    assertArrayEquals(
        LineOracle.bytes(LineOracle.sorted(lines, "u")), Codeword.run("dump", second).result());
  }

  @Test
  void damageIsReportedWithFileAndPosition() throws IOException {
    Path run = sortToRun("a.run", lines);
    byte[] good = Files.readAllBytes(run);
    byte[] flipped = good.clone();
    flipped[good.length / 2] ^= 4;
    for (byte[] bad : List.of(flipped, Arrays.copyOf(good, good.length - 1))) {
      Files.write(run, bad);
      for (String command : List.of("dump", "inspect", "merge")) {
        Codeword.run(command, run).assertFails(run + " is damaged at byte");
      }
    }
  }

  @Test
  void typedKeysShowAsColumns() {
    KeySchema schema = KeySchema.of(Column.text("name"), Column.int32("n"));
    Path run = dir.resolve("typed.run");
    try (RunWriter writer =
        RunWriter.create(MemoryBudget.ofMebibytes(1), run, RunOptions.defaults().schema(schema))) {
      writer.add(new KeyEncoder(schema).putText("a\tb").putLong(7), "payload".getBytes(UTF_8));
      writer.add(new KeyEncoder(schema).putText("c").putNull());
      writer.finish();
    }
    String rows = "a\\tb\t7\tpayload\nc\t\\N\n";
    assertEquals(rows, Codeword.run("dump", run).out());
    assertEquals(rows, Codeword.run("merge -u", run, run).out());
    assertTrue(Codeword.run("inspect", run).out().contains("last_key: c, \\N\n"));

    Path raw = sortToRun("raw.run", List.of("\0a"));
    assertEquals("0061\n", Codeword.run("dump --hex", raw).out());
    Codeword.run("merge", run, raw).assertFails("unlike keys", "name text", "raw keys");
  }

  @Test
  void rangeTombstonesAreCountedAndSurviveAMerge() {
    Path run = dir.resolve("deleting.run");
    try (RunWriter writer = RunWriter.create(MemoryBudget.ofMebibytes(1), run)) {
      writer.add(new RangeTombstone(new byte[] {1}, new byte[] {2}, 7));
      writer.finish();
    }
    Path merged = dir.resolve("merged.run");
    assertEquals("", Codeword.run("merge -u --to run -o", merged, run).out());
    assertTrue(Codeword.run("inspect", merged).out().contains("range_tombstones: 1\n"));
  }

  private Path sortToRun(String name, List<String> some) {
    Path run = dir.resolve(name);
    assertEquals(
        "", Codeword.pipe(LineOracle.bytes(some), "sort --memory 1M --to run -o", run).out());
    return run;
  }
}
