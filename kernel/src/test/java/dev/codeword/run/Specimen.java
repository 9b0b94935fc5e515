package dev.codeword.run;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.codeword.forest.UserKey;
import dev.codeword.forest.VersionedKey;
import dev.codeword.forest.VersionedKey.Kind;
import dev.codeword.key.Column;
import dev.codeword.key.KeyEncoder;
import dev.codeword.key.KeySchema;
import dev.codeword.memory.MemoryBudget;
import dev.codeword.testing.Oracle;
import dev.codeword.testing.Row;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.zip.CRC32C;

/** The golden files with their rows, and surgery on their bytes that follows the specification. */
enum Specimen {
  EMPTY,
  /** The example in the specification. */
  FRUIT,
  /** Duplicates, an empty key, long lengths, a row larger than a block. */
  EDGES,
  /** A schema, and both compressed and plain blocks. */
  DEFLATED,
  /** An index of two levels, whose separators are cut. */
  DEEP,
  /** A filter of whole keys in three parts, the last of them halved, and an engine's properties. */
  FILTERED,
  /** Versioned keys, a filter of their user keys, and range tombstones in two blocks. */
  VERSIONED;

  static final KeySchema SCHEMA =
      KeySchema.of(Column.text("name"), Column.int64("version").descending());

  /** Offsets from the end of a file. */
  static final int ROWS = 64;

  static final int BLOCKS = 56;
  static final int ROOT = 48;
  static final int END = 40;
  static final int BLOCK_BYTES = 32;
  static final int LARGEST_BODY = 28;
  static final int LARGEST_EXPANSION = 24;
  static final int LEVELS = 20;
  static final int FEATURES = 16;
  static final int CHECKSUM = 12;

  RunOptions options() {
    RunOptions plain = RunOptions.defaults();
    return switch (this) {
      case EMPTY, FRUIT -> plain;
      case EDGES, DEEP -> plain.blockBytes(64);
      case DEFLATED -> plain.blockBytes(256).schema(SCHEMA).codec(BlockCodec.deflate());
      case FILTERED ->
          plain.blockBytes(64).filter(20).property("é", new byte[0]).property("level", bytes("3"));
      case VERSIONED -> plain.blockBytes(64).filter(prefix(), 10);
    };
  }

  List<Row> rows() {
    List<Row> rows = new ArrayList<>();
    switch (this) {
      case EMPTY -> {}
      case FRUIT -> rows.addAll(List.of(row("apple", "1"), row("apricot", "22"), row("fig", "")));
      case EDGES -> {
        rows.addAll(List.of(row("", ""), row("", "x"), row("\0", ""), row("a", "v".repeat(130))));
        for (int i = 0; i < 12; i++) {
          rows.add(row("duplicate", "number " + i));
        }
        rows.addAll(List.of(row("z".repeat(140), ""), row("z".repeat(141), "last")));
      }
      case DEFLATED -> {
        for (int i = 0; i < 31; i++) {
          byte[] key = new KeyEncoder(SCHEMA).putText("n" + i / 4).putLong(-i).toByteArray();
          rows.add(new Row(key, "payload payload ".getBytes(UTF_8)));
        }
      }
      case DEEP -> {
        for (int i = 0; i < 10; i++) {
          rows.add(row("p".repeat(515) + i, ""));
        }
      }
      case FILTERED -> {
        for (int i = 100; i < 155; i++) {
          rows.add(row("filtered " + i, "v"));
        }
      }
      case VERSIONED -> {
        rows.add(new Row(VersionedKey.of(bytes(""), 0, Kind.VALUE), bytes("empty")));
        rows.add(new Row(VersionedKey.of(bytes("a"), 9, Kind.OPERAND), bytes("+")));
        rows.add(new Row(VersionedKey.of(bytes("a"), 5, Kind.TOMBSTONE), bytes("")));
        rows.add(new Row(VersionedKey.of(bytes("a\0\1\2"), 1L << 55, Kind.VALUE), bytes("far")));
        rows.add(new Row(VersionedKey.of(bytes("b"), 2, Kind.VALUE), bytes("deleted")));
      }
    }
    return rows;
  }

  KeyPrefix prefix() {
    return this == VERSIONED ? UserKey.versioned() : UserKey.whole();
  }

  List<RangeTombstone> rangeTombstones() {
    return this != VERSIONED
        ? List.of()
        : List.of(
            new RangeTombstone(bytes("a\0"), bytes("c"), 7),
            new RangeTombstone(bytes("a\0"), bytes("a\1"), 3),
            new RangeTombstone(bytes("x"), bytes("y".repeat(30)), 8));
  }

  void write(MemoryBudget budget, Path path) {
    try (RunWriter writer = RunWriter.create(budget, path, options())) {
      rangeTombstones().reversed().forEach(writer::add);
      writer.addAll(Oracle.cursor(budget, rows()));
      writer.finish();
    }
  }

  private static byte[] bytes(String text) {
    return text.getBytes(UTF_8);
  }

  private static Row row(String key, String payload) {
    return new Row(bytes(key), bytes(payload));
  }

  String fileName() {
    return name().toLowerCase(Locale.ROOT) + ".run";
  }

  ByteBuffer golden() throws IOException {
    try (InputStream in = Specimen.class.getResourceAsStream("/golden/" + fileName())) {
      return ByteBuffer.wrap(in.readAllBytes()).order(LITTLE_ENDIAN);
    }
  }

  /** Returns where the header, each block and the footer of a sound file start. */
  static List<Integer> parts(ByteBuffer file) {
    List<Integer> starts = new ArrayList<>(List.of(0, 16));
    while (starts.getLast() < file.getLong(file.limit() - END)) {
      starts.add(starts.getLast() + 12 + file.getInt(starts.getLast() + 4));
    }
    return starts;
  }

  /** Makes all checksums right again, as a faulty or hostile writer would. */
  static ByteBuffer repair(ByteBuffer file, List<Integer> parts) {
    file.putInt(12, crc(file, 0, 12));
    for (int i = 1; i < parts.size() - 1; i++) {
      int start = parts.get(i);
      long claimedEnd = start + 12 + Integer.toUnsignedLong(file.getInt(start + 4));
      file.putInt(start, crc(file, start + 4, (int) Math.min(claimedEnd, file.limit())) ^ start);
    }
    int checksum = file.limit() - CHECKSUM;
    return file.putInt(checksum, crc(file, parts.getLast(), checksum));
  }

  private static int crc(ByteBuffer file, int from, int to) {
    CRC32C crc = new CRC32C();
    crc.update(file.slice(from, to - from));
    return (int) crc.getValue();
  }

  /** Returns the position of a file's first Bloom filter. */
  static int firstFilter(ByteBuffer file) {
    return parts(file).stream()
        .skip(1)
        .filter(at -> file.get(at + 11) == -128)
        .findFirst()
        .orElseThrow();
  }
}
