package dev.tailwatch.benchmarks.speed;

import dev.tailwatch.wire.kafka.Daemons;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;

/** Passes bytes to and from a port on loopback after a delay, as a long wire would: it narrows nothing. */
final class DelayingProxy implements AutoCloseable {
    private static final ThreadFactory THREADS = Daemons.named("proxy");

    private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final int target;
    private final long oneWayNanos;

    DelayingProxy(int target, Duration roundTrip) throws IOException {
        this.target = target;
        oneWayNanos = roundTrip.toNanos() / 2;
        THREADS.newThread(this::accept).start();
    }

    int port() {
        return listener.getLocalPort();
    }

    private void accept() {
        while (!listener.isClosed()) {
            try {
                Socket client = listener.accept();
                Socket server = new Socket(InetAddress.getLoopbackAddress(), target);
                THREADS.newThread(() -> relay(client, server)).start();
                THREADS.newThread(() -> relay(server, client)).start();
            } catch (IOException closed) {
                // Of the proxy, which ends the loop, or of the target, whose client will try again.
            }
        }
    }

    private void relay(Socket from, Socket to) {
        ScheduledExecutorService wire = Executors.newSingleThreadScheduledExecutor(THREADS);
        byte[] buffer = new byte[1 << 16];
        try {
            to.setTcpNoDelay(true);
            for (int read; (read = from.getInputStream().read(buffer)) >= 0; ) {
                byte[] bytes = Arrays.copyOf(buffer, read);
                later(wire, () -> {
                    to.getOutputStream().write(bytes);
                    return true;
                });
            }
        } catch (IOException closed) {
            // One end has gone, and the other follows.
        }
        later(wire, () -> {
            to.close();
            return true;
        });
        wire.shutdown();
    }

    private void later(ScheduledExecutorService wire, Callable<Boolean> step) {
        Future<Boolean> unused = wire.schedule(step, oneWayNanos, TimeUnit.NANOSECONDS);
    }

    @Override
    public void close() throws IOException {
        listener.close();
    }
}
