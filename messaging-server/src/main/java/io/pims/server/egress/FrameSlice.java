package io.pims.server.egress;

import io.pims.fanout.Notice;
import io.pims.wire.Delivery;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One client's part of a frame, in the order that it is written. It holds copies and immutable
 * values only, so the engine goes on while an egress thread reads it.
 *
 * @param updates those with a state or heading
 * @param last the answer to a sync, which must follow the updates, or a closing error
 */
record FrameSlice(
    Outbox outbox,
    List<Notice> notices,
    List<Notice> updates,
    PositionBatch positions,
    @Nullable Delivery last,
    boolean closes) {}
