package dev.tailwatch.pipeline;

import java.nio.file.Path;

/**
 * What sets one running monitor apart from the others that share its work.
 *
 * @param id the same after a restart
 * @param replicas how many copies the cluster keeps of a new topic
 */
public record Instance(String id, Path stateDirectory, int replicas) {}
