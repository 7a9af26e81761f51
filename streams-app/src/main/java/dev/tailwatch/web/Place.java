package dev.tailwatch.web;

import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Where a record is on its topic. */
record Place(int partition, long offset) {
    private static final int OFFSET_BITS = 48;

    static Place of(ConsumerRecord<?, ?> record) {
        return new Place(record.partition(), record.offset());
    }

    static Place unpack(long packed) {
        return new Place((int) (packed >>> OFFSET_BITS), packed & ((1L << OFFSET_BITS) - 1));
    }

    long packed() {
        return (long) partition << OFFSET_BITS | offset;
    }
}
