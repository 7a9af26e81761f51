package dev.tailwatch.monitor;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;

/** Checks a port before anything slow is started on it. */
final class Ports {
    private Ports() {}

    /** The port if it is free, or any free one for 0. {@code option} is the flag that would choose another. */
    static int free(String host, int port, String option) {
        try (ServerSocket socket = new ServerSocket()) {
            socket.setReuseAddress(true);
            socket.bind(new InetSocketAddress(InetAddress.getByName(host), port));
            return socket.getLocalPort();
        } catch (IOException | IllegalArgumentException e) {
            throw new IllegalStateException(
                    "Cannot listen on %s:%d (%s). Stop what uses the port, or choose another with %s."
                            .formatted(host, port, e.getMessage(), option),
                    e);
        }
    }
}
