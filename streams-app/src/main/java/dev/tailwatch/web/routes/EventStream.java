package dev.tailwatch.web.routes;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tailwatch.web.StatusRoutes;
import dev.tailwatch.web.http.Problem;
import dev.tailwatch.web.results.Changes;
import dev.tailwatch.web.results.Overview;
import dev.tailwatch.web.results.Results;
import dev.tailwatch.wire.codec.Json;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;

/**
 * Server-sent events. One thread gathers the changes into a frame for all; each client has its own short queue and its
 * own thread, so a slow one holds up only itself.
 */
public final class EventStream implements AutoCloseable {
    public static final String PATH = "/api/events";
    public static final Duration PERIOD = Duration.ofMillis(250);

    private static final int FRAMES_PER_STATUS = 4;
    private static final int QUEUED_FRAMES = 20;
    private static final byte[] RESET = "event: reset\ndata: {}\n\n".getBytes(UTF_8);
    private static final byte[] END = {};

    record Portfolios(List<Overview.Row> changed, List<String> removed) {}

    private final Results results;
    private final Overview overview;
    private final StatusRoutes statusRoutes;
    private final Semaphore freeConnections;
    private final Set<BlockingQueue<byte[]>> clients = ConcurrentHashMap.newKeySet();
    private boolean live;
    private long frames;

    public EventStream(Results results, Overview overview, StatusRoutes statusRoutes, int mostClients) {
        this.results = results;
        this.overview = overview;
        this.statusRoutes = statusRoutes;
        freeConnections = new Semaphore(mostClients);
    }

    public void addTo(RoutesConfig routes) {
        routes.get(PATH, this::serve);
    }

    public int clients() {
        return clients.size();
    }

    private void serve(Context context) {
        if (!freeConnections.tryAcquire()) {
            throw Problem.unavailable(
                    "Too many clients are following events. Close one, or raise http.max_event_clients.");
        }
        BlockingQueue<byte[]> queue = new ArrayBlockingQueue<>(QUEUED_FRAMES);
        clients.add(queue);
        try {
            context.contentType("text/event-stream").header("X-Accel-Buffering", "no");
            OutputStream out = context.res().getOutputStream();
            byte[] frame = ("retry: 2000\n" + event("status", Json.bytes(statusRoutes.status()))).getBytes(UTF_8);
            for (; frame.length > 0; frame = queue.take()) {
                out.write(frame);
                out.flush();
            }
        } catch (IOException left) {
            // A failed write is the only sign that a client has gone, or has stopped reading.
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            clients.remove(queue);
            freeConnections.release();
        }
    }

    /** Call once a {@link #PERIOD}. The status doubles as the heartbeat. */
    public synchronized void publish() {
        StringBuilder frame = new StringBuilder();
        if (!live) {
            // Old records, read at a start, are not news.
            live = results.caughtUp();
            results.changes.clear();
            frame.append(live ? new String(RESET, UTF_8) : "");
        } else if (clients.isEmpty()) {
            results.changes.clear();
        } else {
            if (frames % FRAMES_PER_STATUS == 0) {
                long unused = overview.countStale();
            }
            describe(results.changes.take(), frame);
        }
        if (++frames % FRAMES_PER_STATUS == 0 && !clients.isEmpty()) {
            frame.append(event("status", Json.bytes(statusRoutes.status())));
        }
        if (!frame.isEmpty()) {
            send(frame.toString().getBytes(UTF_8));
        }
    }

    private void describe(Changes.Batch batch, StringBuilder frame) {
        batch.alerts().forEach(alert -> frame.append(event("alert", alert)));
        if (!batch.portfolios().isEmpty()) {
            Portfolios portfolios = new Portfolios(new ArrayList<>(), new ArrayList<>());
            for (String name : batch.portfolios()) {
                if (!portfolios.changed.addAll(overview.rows(name))) {
                    portfolios.removed.add(name);
                }
            }
            frame.append(event("portfolios", Json.bytes(portfolios)));
        }
        if (!batch.diagnostics().isEmpty()) {
            frame.append(event("diagnostics", Json.bytes(batch.diagnostics())));
        }
        if (batch.overflowed()) {
            frame.append(new String(RESET, UTF_8));
        }
    }

    private void send(byte[] frame) {
        for (BlockingQueue<byte[]> queue : clients) {
            if (!queue.offer(frame)) {
                queue.clear();
                queue.add(RESET);
            }
        }
    }

    /** In JSON a line break can only be white space, but here it would end the data. */
    private static String event(String name, byte[] json) {
        return "event: " + name + "\ndata: "
                + new String(json, UTF_8).replace('\n', ' ').replace('\r', ' ') + "\n\n";
    }

    @Override
    public synchronized void close() {
        for (BlockingQueue<byte[]> queue : clients) {
            queue.clear();
            queue.add(END);
        }
    }
}
