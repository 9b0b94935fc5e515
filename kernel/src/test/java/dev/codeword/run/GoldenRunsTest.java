package dev.codeword.run;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.codeword.memory.MemoryBudget;
import dev.codeword.testing.Oracle;
import dev.codeword.testing.Row;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The format is frozen: these files must stay readable, and are never to be made anew. */
class GoldenRunsTest {
  private final MemoryBudget budget = MemoryBudget.ofMebibytes(1);
  @TempDir Path dir;

  @ParameterizedTest
  @EnumSource
  void goldenFilesAreRead(Specimen specimen) throws IOException {
    Path path = Files.write(dir.resolve("run"), specimen.golden().array());
    try (RunFile run = RunFile.open(budget, path)) {
      run.verifyWith(specimen.prefix());
      assertEquals(specimen.rangeTombstones(), run.rangeTombstones());
      assertEquals(specimen.options().properties.keySet(), run.properties().keySet());
      run.properties()
          .forEach(
              (name, value) ->
                  assertEquals(specimen.options().properties.get(name), ByteBuffer.wrap(value)));
      Oracle.assertRows(specimen.rows(), run.scan(budget));
      assertEquals(1, run.formatVersion());
      assertEquals(specimen.options().schema, run.schema().orElse(null));
      assertEquals(specimen.options().codec, run.codec().orElse(null));
    }
  }

  /** What Deflate writes depends on the JDK's zlib, so that file is only read. */
  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "DEFLATED")
  void goldenFilesAreWritten(Specimen specimen) throws IOException {
    Path path = dir.resolve("run");
    specimen.write(budget, path);
    assertArrayEquals(specimen.golden().array(), Files.readAllBytes(path));
  }

  @ParameterizedTest
  @EnumSource
  void checksumsAreAsSpecified(Specimen specimen) throws IOException {
    ByteBuffer golden = specimen.golden();
    assertEquals(golden, Specimen.repair(specimen.golden(), Specimen.parts(golden)));
  }

  /** The hash and the bits, worked out again as the specification words them. */
  @Test
  void filterBitsAreAsSpecified() throws IOException {
    ByteBuffer file = Specimen.VERSIONED.golden();
    int filter = Specimen.firstFilter(file);
    long[] words = new long[file.getInt(filter + 4) / 8];
    for (Row row : Specimen.VERSIONED.rows()) {
      int length = row.key().length - 8;
      ByteBuffer padded = ByteBuffer.allocate(length / 8 * 8 + 8).order(ByteOrder.LITTLE_ENDIAN);
      long hash = mix(length);
      for (padded.put(0, row.key(), 0, length); padded.hasRemaining(); ) {
        hash = mix(hash ^ padded.getLong());
      }
      hash = mix(hash);
      int bucket = (int) Long.remainderUnsigned(hash, words.length / 4);
      for (int bit = 0; bit < 8; bit++) {
        words[4 * bucket + bit / 2] |= 1L << ((hash >>> (16 + 6 * bit)) & 63);
      }
    }
    for (int word = 0; word < words.length; word++) {
      assertEquals(words[word], file.getLong(filter + 12 + 8 * word));
    }
  }

  private static long mix(long value) {
    long product = value * 0x9E3779B97F4A7C15L;
    return product ^ (product >>> 32);
  }

  /** Engines keep a summary's parts in their manifests. */
  @Test
  void aSummaryStaysAsItWas() throws IOException {
    byte[] file = Specimen.VERSIONED.golden().array();
    byte[] lowest = HexFormat.of().parseHex("00" + "ffffffffffffff" + "fe");
    byte[] highest = "y".repeat(30).getBytes(UTF_8);
    RunSource source = RunSource.of(MemorySegment.ofArray(file));
    try (RunFile run = RunFile.open(budget, source, ReadOptions.defaults())) {
      assertEquals(RunSummary.of(lowest, highest, 5, 3, file.length), run.summary().orElseThrow());
    }
  }

  @Test
  void onlyRangeTombstonesSetAFeatureBit() throws IOException {
    for (Specimen specimen : Specimen.values()) {
      ByteBuffer file = specimen.golden();
      int expected = specimen == Specimen.VERSIONED ? 1 : 0;
      assertEquals(expected, file.getInt(file.limit() - Specimen.FEATURES));
    }
  }
}
