package io.tenorless.faults;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/** Random faults over a long feed. Its name keeps it out of the ordinary build: docs/guarantees.md has the command. */
class Soak {
    @Test
    void randomFaultsChangeNothing(@TempDir(cleanup = CleanupMode.ON_SUCCESS) Path directory) {
        long seed = Long.getLong("soak.seed", System.currentTimeMillis());
        List<Fault> faults = Stream.generate(Fault::values)
                .flatMap(Stream::of)
                .limit(Integer.getInteger("soak.faults", 50))
                .collect(Collectors.toCollection(ArrayList::new));
        Collections.shuffle(faults, new Random(seed));
        System.out.println("Seed " + seed + ", logs in " + directory);
        try (Trial trial = new Trial(directory, seed)) {
            trial.run(faults, Long.getLong("soak.events", 1_000_000), Integer.getInteger("soak.rate", 200));
        }
    }
}
