package dev.codeword.sort;

import dev.codeword.internal.adaptive.AdaptiveSort;
import dev.codeword.internal.batch.BatchSource;
import dev.codeword.internal.collapse.Combine;
import dev.codeword.internal.collapse.Distinct;
import dev.codeword.internal.load.Ordering;
import dev.codeword.internal.radix.RadixSort;
import dev.codeword.internal.thread.Workers;
import dev.codeword.internal.tournament.TournamentSort;
import dev.codeword.memory.MemoryBudget;
import dev.codeword.monitor.ProgressListener.Phase;
import dev.codeword.monitor.Statistics.Counter;
import dev.codeword.sort.SortOptions.Settings;

/** What all parts of one sort share: its settings, its memory, its threads and its files. */
final class Job {
  final Settings settings;
  final Reservation reservation;
  final Handover handover = new Handover();
  final Workers workers;
  final Ordering ordering;
  final Tapes tapes;
  final Progress loading;

  /** Set to stop all threads of a sort that has failed or is being closed. */
  volatile boolean aborted;

  Job(MemoryBudget budget, Settings settings) {
    this.settings = settings;
    reservation = new Reservation(budget, collapses(), combines());
    workers =
        new Workers(
            settings.threads,
            settings.executor,
            () -> aborted || settings.cancelled.getAsBoolean());
    ordering =
        switch (settings.runGeneration) {
          case AUTO -> new AdaptiveSort(settings.statistics);
          case RADIX -> new RadixSort();
          case TOURNAMENT -> new TournamentSort(false, settings.statistics);
          case REPLACEMENT -> new TournamentSort(true, settings.statistics);
        };
    tapes = new Tapes(settings.storage);
    loading = progress(Phase.LOADING, -1);
  }

  MemoryBudget budget() {
    return reservation.budget();
  }

  boolean collapses() {
    return settings.distinct || combines();
  }

  boolean combines() {
    return settings.combiner != null;
  }

  /** Drops or folds duplicates, if the sort is to; see {@link Combine} for the lengths. */
  BatchSource collapse(BatchSource rows, int room, int limit) {
    if (settings.combiner != null) {
      return new Combine(budget(), rows, settings.combiner, room, limit);
    }
    return settings.distinct ? new Distinct(rows) : rows;
  }

  void count(Counter counter, long amount) {
    if (settings.statistics != null) {
      settings.statistics.add(counter, amount);
    }
  }

  Progress progress(Phase phase, long totalRows) {
    return new Progress(settings.progress, workers, phase, totalRows);
  }
}
