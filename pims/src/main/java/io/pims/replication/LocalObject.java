package io.pims.replication;

import io.pims.link.Description;
import io.pims.link.PositionReport;
import io.pims.link.RecordWriter;
import io.pims.model.Profile;
import io.pims.model.State;
import io.pims.model.Vector;
import io.pims.predict.Cadence;
import io.pims.predict.Mover;
import io.pims.store.ObjectSample;
import io.pims.store.ObjectStore;
import org.jspecify.annotations.Nullable;

/** What the owner keeps about an object in order to tell its peers of it. */
final class LocalObject implements Mover {
  final int handle;

  /** While a logged action is sent, the object as it was then. */
  @Nullable ObjectSample rewound;

  /** The profile that peers were last given; null until it is first described. */
  @Nullable Profile describedAs;

  long describedInTick;

  /** How many reliable events it has sent. */
  long events;

  private final ObjectStore store;
  private final long epoch;
  private final Cadence cadence;

  LocalObject(ObjectStore store, int handle, long epoch, Cadence cadence) {
    this.store = store;
    this.handle = handle;
    this.epoch = epoch;
    this.cadence = cadence;
  }

  @Override
  public double x() {
    return rewound == null ? store.x(handle) : rewound.x();
  }

  @Override
  public double y() {
    return rewound == null ? store.y(handle) : rewound.y();
  }

  @Override
  public double z() {
    return rewound == null ? store.z(handle) : rewound.z();
  }

  @Override
  public Profile profile() {
    return rewound == null ? store.profile(handle) : rewound.profile();
  }

  @Override
  public Cadence cadence() {
    return cadence;
  }

  State state() {
    return rewound == null ? store.state(handle) : rewound.state();
  }

  @Nullable Vector heading() {
    return rewound == null ? store.heading(handle) : rewound.heading();
  }

  long revision() {
    return rewound == null ? store.revision(handle) : rewound.revision();
  }

  /** Fills a report with all that can change. */
  PositionReport reportAll(PositionReport report, double now) {
    report.sample.of(this, now);
    report.state = state();
    report.heading = heading();
    return report;
  }

  /** Writes everything about it, leaving in {@code report} the position that was sent. */
  void describeTo(RecordWriter records, PositionReport report, double now) {
    Description description = new Description(store.id(handle), epoch, profile(), events);
    records.describe(handle, description, reportAll(report, now));
  }
}
