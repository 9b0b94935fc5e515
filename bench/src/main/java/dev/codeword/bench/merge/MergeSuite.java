package dev.codeword.bench.merge;

import dev.codeword.bench.chart.Chart;
import dev.codeword.bench.chart.Lines;
import dev.codeword.bench.check.Digest;
import dev.codeword.bench.data.Dataset;
import dev.codeword.bench.data.Workload;
import dev.codeword.bench.harness.Case;
import dev.codeword.bench.harness.Pace;
import dev.codeword.bench.harness.Setting;
import dev.codeword.bench.harness.Suite;
import dev.codeword.bench.harness.Trial;
import dev.codeword.bench.report.Ratios;
import dev.codeword.bench.report.Result;
import dev.codeword.bench.report.Results;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.function.Supplier;

/** Merges sorted inputs that are in memory. A workload is named {@code rows/spread/fan-in}. */
public final class MergeSuite implements Suite {
  /** The fan-in at which every workload is merged. */
  private static final int MAIN_FAN_IN = 64;

  private static final String MAIN = "/interleaved/" + MAIN_FAN_IN;

  /** From this fan-in on, a merge of inputs with codes is to lead the heap clearly. */
  private static final int FEW = 4;

  /** Above this, the smallest of levels would have no rows. */
  private static final int MOST_LEVELS = 7;

  private static final List<Workload> SWEPT = List.of(Workload.KEYS, Workload.WORDS);

  public MergeSuite() {}

  @Override
  public String name() {
    return "merge";
  }

  @Override
  public List<Case> cases(Setting setting) {
    List<Case> cases = new ArrayList<>();
    for (Workload workload : Workload.SIX) {
      if (!SWEPT.contains(workload)) {
        cases.addAll(cases(setting, workload, Spread.INTERLEAVED, MAIN_FAN_IN));
      }
    }
    for (Workload workload : SWEPT) {
      for (Spread spread : Spread.values()) {
        for (int fanIn : fanIns(spread, setting.quick())) {
          cases.addAll(cases(setting, workload, spread, fanIn));
        }
      }
    }
    return cases;
  }

  private static List<Integer> fanIns(Spread spread, boolean quick) {
    if (spread == Spread.LEVELS) {
      return quick ? List.of(FEW) : List.of(2, FEW, MOST_LEVELS);
    }
    if (!quick) {
      return List.of(2, FEW, 16, MAIN_FAN_IN, 256, 1024);
    }
    return switch (spread) {
      case INTERLEAVED -> List.of(2, FEW, MAIN_FAN_IN, 1024);
      case CLUSTERS_OF_10 -> List.of(FEW, MAIN_FAN_IN);
      default -> List.of(MAIN_FAN_IN);
    };
  }

  private static List<Case> cases(Setting setting, Workload workload, Spread spread, int fanIn) {
    Dataset data = setting.data(workload);
    String name = data.label() + "/" + spread.label() + "/" + fanIn;
    Callable<Long> prepare = Case.needs(data, data.sortedFile());
    Supplier<Inputs> inputs = () -> spread.deal(data.sorted(), fanIn);
    Function<Function<Inputs, Digest>, Callable<Trial>> peer =
        merge ->
            () -> {
              Inputs dealt = inputs.get();
              return Trial.of(data.digest(), () -> merge.apply(dealt));
            };
    boolean interleaved = spread == Spread.INTERLEAVED;
    boolean uncoded =
        SWEPT.contains(workload)
            && (!setting.quick()
                || spread == Spread.LEVELS
                || (fanIn == MAIN_FAN_IN && (interleaved || spread == Spread.CLUSTERS_OF_10)));
    boolean slow = interleaved && fanIn >= MAIN_FAN_IN;
    // The calls that a merge makes once for each batch take many rows to get compiled.
    Pace ours = slow ? Pace.FAST : Pace.BRIEF;
    List<Case> cases = new ArrayList<>();
    for (Feed feed : uncoded ? List.of(Feed.values()) : List.of(Feed.CODED)) {
      cases.add(
          new Case(name, feed.system, ours, prepare, () -> feed.open(inputs.get(), data.digest())));
    }
    Pace pace = slow ? Pace.SLOW : Pace.FAST;
    cases.add(new Case(name, "heap", pace, prepare, peer.apply(in -> new HeapMerge(in).drain())));
    if (!setting.quick() || (name.endsWith(MAIN) && SWEPT.contains(workload))) {
      cases.add(new Case(name, "tree", pace, prepare, peer.apply(in -> new TreeMerge(in).drain())));
    }
    return cases;
  }

  @Override
  public Ratios ratios(Results results) {
    return new Ratios()
        .each(results.matching(".*/2"), "heap", 1)
        .each(results.matching("(?!.*/2$).*"), "heap", 1.3)
        .each(results, Feed.LENT.system, "heap", 1)
        .each(results, Feed.COPIED.system, "heap", 1)
        .mean(results.matching("(" + Workload.SIX_LABELS + ")" + MAIN), Results.OURS, "heap", 4)
        .each(results.matching(".*" + MAIN), "tree", Ratios.NO_TARGET)
        .allocation(results);
  }

  @Override
  public List<Chart> charts(Results results) {
    List<Lines> sweeps = new ArrayList<>();
    for (Workload workload : SWEPT) {
      Results sweep = results.matching(workload.label() + "/interleaved/.*");
      sweeps.add(new Lines(workload.label() + ", interleaved", "fan-in", sweep, Result::nsPerRow));
    }
    return List.of(
        new Chart(
            "merge-fan-in",
            "Merge by fan-in",
            List.of("Nanoseconds per row; lower is better."),
            sweeps),
        Chart.bars(name(), "Merge of 64 interleaved inputs", results.matching(".*" + MAIN)));
  }
}
