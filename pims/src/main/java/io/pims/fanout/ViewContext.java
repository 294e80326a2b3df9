package io.pims.fanout;

import io.pims.store.ObjectStore;
import io.pims.store.Statistics;
import io.pims.visibility.Visibility;

/** What every view of one engine reads or reports to. One reference keeps a view small. */
record ViewContext(
    ObjectStore store,
    Visibility visibility,
    Watchers watchers,
    PacingSchedule schedule,
    NoticeQueue.Backlog backlog,
    Statistics statistics) {}
