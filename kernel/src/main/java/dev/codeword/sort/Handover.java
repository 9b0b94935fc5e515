package dev.codeword.sort;

import dev.codeword.sort.Reservation.Claim;
import java.util.ArrayList;
import java.util.List;

/**
 * Lets a sink wait for the memory that another is about to give up. Else it would write many tiny
 * runs in the time of that one's spill, and those would cost the sort a merge pass.
 */
final class Handover {
  private final List<Claim> spilling = new ArrayList<>(0);

  /** Runs a spill, after which the claim keeps no more than its share. */
  void during(Claim claim, Runnable spill) {
    synchronized (this) {
      spilling.add(claim);
    }
    try {
      spill.run();
    } finally {
      synchronized (this) {
        spilling.remove(claim);
        notifyAll();
      }
    }
  }

  /** Waits while a claim over its share is spilling, and returns whether one has finished. */
  synchronized boolean await() {
    boolean waited = false;
    try {
      for (; spilling.stream().anyMatch(Claim::isOverItsShare); waited = true) {
        wait();
      }
      return waited;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }
}
