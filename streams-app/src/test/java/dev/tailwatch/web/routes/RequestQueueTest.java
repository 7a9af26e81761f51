package dev.tailwatch.web.routes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.tailwatch.web.http.Problem;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RequestQueueTest {
    @Test
    void oneRunsEightWaitAndTheRestAreRefusedAtOnce() throws Exception {
        RequestQueue queue = new RequestQueue(Duration.ofMinutes(1), 1);
        CountDownLatch finish = new CountDownLatch(1);
        AtomicInteger started = new AtomicInteger();
        ExecutorService callers = Executors.newCachedThreadPool();
        try {
            List<Future<Boolean>> calls = Stream.generate(() -> callers.submit(() -> queue.run(allowance -> {
                        started.incrementAndGet();
                        return finish.await(1, TimeUnit.MINUTES);
                    })))
                    .limit(RequestQueue.MOST_WAITING + 4)
                    .toList();
            await().until(() ->
                    started.get() > 0 && calls.stream().filter(Future::isDone).count() == 3);
            assertThat(started).hasValue(1);
            List<Future<Boolean>> refused =
                    calls.stream().filter(Future::isDone).toList();
            assertThatThrownBy(refused.get(0)::get).hasCauseInstanceOf(Problem.class);

            finish.countDown();
            await().until(() -> calls.stream().allMatch(Future::isDone));
            assertThat(started).hasValue(1 + RequestQueue.MOST_WAITING);
            assertThat(queue.<String>run(allowance -> "free again")).isEqualTo("free again");
        } finally {
            callers.shutdownNow();
        }
    }
}
