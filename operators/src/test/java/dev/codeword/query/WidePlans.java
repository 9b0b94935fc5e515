package dev.codeword.query;

import static java.util.stream.Collectors.groupingBy;

import dev.codeword.key.Column;
import dev.codeword.key.ColumnVector;
import dev.codeword.key.KeySchema;
import dev.codeword.row.Row;
import dev.codeword.row.Schema;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Random plans over short and long rows, each with the result that streams on the heap give. */
final class WidePlans {
  static final int STEPS = 19;

  /** Leaves room in 16 KiB for the few numbers that any step has beside the text. */
  private static final int LONGEST_TEXT = 16 * 1024 - 32;

  private static final int GROUPS = 4;
  private static final KeySchema COLUMNS =
      KeySchema.of(Column.int64("k"), Column.int64("n"), Column.text("t"));
  private static final Comparator<Item> ORDER =
      Comparator.comparing(Item::t).thenComparingLong(Item::k).thenComparingLong(Item::n);

  record Item(long k, long n, String t) {
    static Item of(Row row) {
      return new Item(row.getLong("k"), row.getLong("n"), row.getText("t"));
    }

    @Override
    public String toString() {
      return "(%d, %d, %d letters)".formatted(k, n, t.length());
    }
  }

  record Expected(Query query, List<Item> items) {
    Expected(Query query, Stream<Item> items) {
      this(query, sorted(items));
    }
  }

  private final Random random;

  WidePlans(long seed) {
    random = new Random(seed);
  }

  static List<Item> sorted(Stream<Item> items) {
    return items.sorted(ORDER).toList();
  }

  Expected source() {
    List<Item> items =
        IntStream.range(0, 150).mapToObj(n -> new Item(random.nextInt(GROUPS), n, text())).toList();
    return new Expected(
        Query.of(COLUMNS, items, (i, row) -> row.putLong(i.k).putLong(i.n).putText(i.t)),
        items.stream());
  }

  private String text() {
    int length =
        switch (random.nextInt(5)) {
          case 0 -> LONGEST_TEXT;
          case 1 -> random.nextInt(LONGEST_TEXT);
          case 2 -> random.nextInt(2000);
          default -> random.nextInt(20);
        };
    return Character.toString('a' + random.nextInt(26)).repeat(length);
  }

  Expected next(Expected input) {
    return step(input, random.nextInt(STEPS));
  }

  Expected step(Expected input, int kind) {
    Query query = input.query;
    List<Item> items = input.items;
    List<String> names = new ArrayList<>(List.of("k", "n", "t"));
    Collections.shuffle(names, random);
    String[] order = names.toArray(new String[0]);
    Query keys = new Table(Schema.of(Table.integers("k")), groupNumbers()).query();
    return switch (kind) {
      case 0 -> new Expected(query.sort(order), items);
      case 1 -> new Expected(query.sort(order[0]).sort(order), items);
      case 2 -> top(input, 1 + random.nextInt(100));
      case 3 -> new Expected(query.sortDistinct(order), items.stream().distinct());
      case 4 -> new Expected(Query.merge(split(query.sort(order), order[1])), items);
      case 5 -> {
        List<Query> parts = split(query.sort(order), "n");
        yield new Expected(Query.merge(Query.shuffle(parts, Partitioning.hash(3, "t"))), items);
      }
      case 6 -> {
        Query sorted = query.sort(order);
        Query odd = sorted.filter(row -> row.getLong("n") % 2 == 1);
        yield new Expected(sorted.exceptAll(odd).unionAll(odd), items);
      }
      case 7 -> new Expected(keys.mergeJoin(query.sort(keyFirst(names)), join()), items);
      case 8 -> {
        Join full = Join.fullOuter("k").where((_, _) -> true);
        Query joined = query.sort("k").mergeJoin(keys, full).filter(row -> !row.isNull("n"));
        yield new Expected(joined, items);
      }
      case 9 -> {
        Query renamed = keys.rename("k", "j");
        Join same = Join.inner().where((a, b) -> a.getLong("j") == b.getLong("k"));
        yield new Expected(renamed.nestedLoopsJoin(query, same).select(order), items);
      }
      case 10 -> lookUpTexts(input);
      case 11 -> new Expected(query.hashJoin(keys, Join.semi("k")), items);
      case 12 -> manyAggregates(input);
      case 13 -> new Expected(query.sort("k", "t", "n").sort("t", "n", "k"), items);
      case 14 ->
          new Expected(query.sort("k").sortDistinct(keyFirst(names)), items.stream().distinct());
      case 15 -> shifted(input);
      case 16 -> new Expected(query.filterBatches(WidePlans::everyText), items);
      case 17 ->
          new Expected(
              query.sort(order).within(Range.atLeast("t", "m")),
              items.stream().filter(item -> item.t.compareTo("m") >= 0));
      default -> pivot(input);
    };
  }

  private static BatchPredicate everyText(Handles columns) {
    ColumnVector texts = columns.of("t");
    return (rows, keep) -> Arrays.fill(keep, 0, rows, texts.offsets()[0] == 0);
  }

  /** The long rows wait for later ones. */
  private Expected shifted(Expected input) {
    Query ahead = input.query.lead("x", "k", 1 + random.nextInt(20)).lag("y", "x", 3);
    return new Expected(ahead.filter(_ -> true).select("k", "n", "t"), input.items);
  }

  private static List<List<Object>> groupNumbers() {
    return IntStream.range(0, GROUPS).mapToObj(Table::values).toList();
  }

  private static String[] keyFirst(List<String> names) {
    return Stream.concat(Stream.of("k"), names.stream()).distinct().toArray(String[]::new);
  }

  private Join join() {
    return random.nextBoolean() ? Join.inner("k") : Join.inner("k").keepingInnerOrder();
  }

  private List<Query> split(Query query, String column) {
    return query.split(Partitioning.hash(random.nextInt(2, 6), column));
  }

  private static Expected top(Expected input, int k) {
    return new Expected(
        input.query.top(k, Order.asc("t"), Order.asc("k"), Order.asc("n")),
        input.items.stream().limit(k));
  }

  private static Expected lookUpTexts(Expected input) {
    List<List<Object>> texts =
        input.items.stream().map(Item::t).distinct().map(t -> List.<Object>of(t)).toList();
    Query index = new Table(Schema.of(KeySchema.of(Column.text("t"))), texts).query();
    return new Expected(input.query.lookupJoin(index, Join.inner("t")), input.items);
  }

  /** The states of the 600 aggregates are longer than the longest row, and their results short. */
  private Expected manyAggregates(Expected input) {
    List<Aggregate> all = new ArrayList<>(List.of(Aggregate.sum("n").as("n")));
    boolean many = random.nextBoolean();
    for (int i = 0; many && i < 600; i++) {
      all.add((i % 50 == 0 ? Aggregate.min("n") : Aggregate.sum("d")).as("a" + i));
    }
    if (!many) {
      all.add(Aggregate.max("t").as("t"));
    }
    Query grouped =
        input
            .query
            .with(Column.decimal("d"), (row, d) -> d.putDecimal(row.getLong("n"), 2))
            .sortGroupBy(List.of("k"), all.toArray(new Aggregate[0]));
    Query whole = many ? grouped.with(Column.text("t"), (_, t) -> t.putText("")) : grouped;
    Function<List<Item>, Item> fold =
        group ->
            new Item(
                group.getFirst().k,
                group.stream().mapToLong(Item::n).sum(),
                many ? "" : Collections.max(group, ORDER).t);
    return new Expected(
        whole.select("k", "n", "t"),
        input.items.stream().collect(groupingBy(Item::k)).values().stream().map(fold));
  }

  /** Each row is a group, so that each cell has a long text at some time and no result has two. */
  private static Expected pivot(Expected input) {
    Query cells =
        input
            .query
            .rowNumber("r")
            .sort("n", "k", "r")
            .pivot(List.of("n", "k", "r"), "k", List.of(0, 1, 2, 3), Aggregate.max("t"));
    List<Query> parts = new ArrayList<>();
    for (int k = 0; k < GROUPS; k++) {
      String cell = Integer.toString(k);
      parts.add(cells.filter(row -> !row.isNull(cell)).select("n", "k", cell).rename(cell, "t"));
    }
    return new Expected(Query.merge(parts), input.items);
  }
}
