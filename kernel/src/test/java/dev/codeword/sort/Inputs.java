package dev.codeword.sort;

import dev.codeword.testing.Row;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Random inputs whose keys, payloads and order change in mid-load, to reach every path of a sort.
 */
final class Inputs {
  private static final byte[] EDGES = {0, 1, 'a', (byte) 0xFE, (byte) 0xFF};

  private Inputs() {}

  /** Returns about so many rows, in up to four phases. */
  static List<Row> random(SplittableRandom random, int count) {
    List<Row> rows = new ArrayList<>();
    boolean bare = random.nextInt(3) > 0;
    IntFunction<byte[]> keys = keys(random);
    for (int phases = 1 + random.nextInt(4) * random.nextInt(2), phase = 0;
        phase < phases;
        phase++) {
      keys = random.nextInt(3) == 0 ? keys(random) : keys;
      bare = bare && random.nextInt(8) > 0;
      List<byte[]> some =
          new ArrayList<>(
              IntStream.range(0, random.nextInt(10) == 0 ? 1 : count / phases)
                  .mapToObj(keys)
                  .toList());
      arrange(some, random);
      for (byte[] key : some) {
        rows.add(bare ? new Row(key, new byte[0]) : Row.numbered(key, rows.size()));
      }
    }
    return rows;
  }

  private static IntFunction<byte[]> keys(SplittableRandom random) {
    int length = random.nextInt(20);
    long values = 1L << random.nextInt(1, 63);
    byte[][] steps =
        IntStream.range(0, 6)
            .mapToObj(_ -> edges(random, random.nextInt(30)))
            .toArray(byte[][]::new);
    return switch (random.nextInt(12)) {
      case 0 -> _ -> edges(random, random.nextInt(8));
      case 1 -> _ -> edges(random, length);
      case 2 ->
          _ -> ByteBuffer.allocate(Long.BYTES).putLong(random.nextLong(-values, values)).array();
      case 3 ->
          _ -> ByteBuffer.allocate(Integer.BYTES).putInt((int) random.nextLong(values)).array();
      case 4 -> _ -> steps[Integer.numberOfTrailingZeros(random.nextInt() | 32)];
      case 5 ->
          _ ->
              edges(
                  random,
                  random.nextInt(2000) == 0
                      ? 300 + random.nextInt(3000)
                      : random.nextInt(length + 1));
      case 6 -> _ -> edges(random, random.nextInt(16));
      case 7 ->
          _ -> {
            SplittableRandom one = new SplittableRandom(random.nextLong(1 + values % 4001));
            return edges(one, one.nextInt(16));
          };
      // Sources and their times, which mostly rise.
      case 8 ->
          row ->
              Arrays.copyOf(
                  ByteBuffer.allocate(Long.BYTES)
                      .putShort((short) random.nextInt(1 + length * length))
                      .putInt(random.nextInt(500) == 0 ? 0 : row)
                      .array(),
                  6 + length);
      case 9, 10 -> numbers(random, 3 + length);
      default -> _ -> path(random, steps);
    };
  }

  /**
   * Evenly spread numbers, maybe with one that is frequent, behind a prefix that a rare key lacks.
   */
  static IntFunction<byte[]> numbers(SplittableRandom random, int length) {
    byte[] prefix = Arrays.copyOf(edges(random, random.nextInt(3)), random.nextInt(length - 1) % 5);
    byte[] frequent = new byte[length];
    Arrays.fill(frequent, EDGES[random.nextInt(EDGES.length)]);
    int rarity = random.nextBoolean() ? 12 : Integer.MAX_VALUE;
    return _ -> {
      byte[] key = frequent.clone();
      if (random.nextInt(rarity) > 0) {
        random.nextBytes(key);
      }
      System.arraycopy(prefix, 0, key, 0, prefix.length);
      return random.nextInt(4000) > 0
          ? key
          : edges(random, length == Long.BYTES ? length : random.nextInt(length));
    };
  }

  /** Keys that share long prefixes at several levels. */
  private static byte[] path(SplittableRandom random, byte[][] steps) {
    ByteBuffer key = ByteBuffer.allocate(256);
    for (int level = random.nextInt(3, 7); level > 0; level--) {
      key.put(steps[random.nextInt(2 + level % 3)]);
    }
    key.put(edges(random, random.nextInt(4)));
    return Arrays.copyOf(key.array(), key.position());
  }

  private static byte[] edges(SplittableRandom random, int length) {
    byte[] key = new byte[length];
    for (int i = 0; i < length; i++) {
      key[i] = EDGES[random.nextInt(EDGES.length)];
    }
    return key;
  }

  /** Leaves keys as they are, or makes runs of them: rising, falling, or with late arrivals. */
  private static void arrange(List<byte[]> keys, SplittableRandom random) {
    int runs = random.nextBoolean() ? 1 : random.nextInt(1, 12);
    int order = random.nextInt(6);
    for (int run = 0; run < runs && order < 4; run++) {
      keys.subList(keys.size() * run / runs, keys.size() * (run + 1) / runs)
          .sort(Arrays::compareUnsigned);
    }
    if (order == 0) {
      Collections.reverse(keys);
    }
    int rarity = 1 << random.nextInt(2, 10);
    for (int i = keys.size() - 1; i > 0 && (order == 1 || order == 2); i--) {
      if (random.nextInt(rarity) == 0) {
        keys.set(i, keys.get(order == 1 ? random.nextInt(i) : Math.max(0, i - random.nextInt(50))));
      }
    }
  }

  static SortOptions options(SplittableRandom random) {
    RunGeneration[] all = RunGeneration.values();
    return SortOptions.defaults()
        .runGeneration(random.nextBoolean() ? RunGeneration.AUTO : all[random.nextInt(all.length)])
        .threads(random.nextBoolean() ? 1 : random.nextInt(2, 5))
        .maxFanIn(random.nextInt(4) == 0 ? random.nextInt(2, 9) : 1000);
  }

  /** Returns the seeds of a property test: its usual number, or the property codeword.seeds. */
  static IntStream seeds(int usual) {
    return IntStream.range(0, Integer.getInteger("codeword.seeds", usual));
  }
}
