package io.tenorless.measure;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Remembers the answer to the last question. */
final class Last<K, V> {
    private @Nullable K key;
    private @Nullable V value;

    V get(K asked, Function<K, V> compute) {
        if (value == null || !asked.equals(key)) {
            value = compute.apply(asked);
            key = asked;
        }
        return value;
    }

    void clear() {
        value = null;
    }
}
