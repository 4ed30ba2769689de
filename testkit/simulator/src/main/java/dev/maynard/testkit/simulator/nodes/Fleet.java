package dev.maynard.testkit.simulator.nodes;

import dev.maynard.testkit.simulator.chance.Fate;
import java.util.ArrayList;
import java.util.List;

/** The nodes of a seed. None ever comes back: a replacement starts with nothing but the store's address. */
final class Fleet {
    final List<Deployment> deployments;
    private final World world;
    private final List<Peer> peers = new ArrayList<>();

    Fleet(World world) {
        this.world = world;
        this.deployments = Deployment.draw(world.fate(), world.estate());
    }

    Peer start(Deployment deployment) {
        Peer peer = new Peer("N" + (peers.size() + 1), deployment, world, this::rouseSleepers);
        peers.add(peer);
        return peer;
    }

    void startAny() {
        Fate fate = world.fate();
        Deployment deployment = fate.oneIn(2) ? deployments.get(0) : fate.oneOf(deployments);
        start(fate.oneIn(5) ? deployment.reduced(fate) : deployment);
    }

    /** Sees that each application has a node with all of its resources. */
    void complete() {
        for (Deployment deployment : deployments) {
            if (staying().stream().noneMatch(peer -> peer.hasStarted() && peer.deployment.equals(deployment)))
                start(deployment);
        }
    }

    List<Peer> staying() {
        return peers.stream().filter(Peer::isStaying).toList();
    }

    List<Peer> serving() {
        return peers.stream().filter(Peer::isServing).toList();
    }

    /** Returns whether any node was frozen. */
    private boolean rouseSleepers() {
        List<Peer> sleepers = peers.stream()
                .filter(peer -> peer.isAlive() && !peer.life.isRunning())
                .toList();
        sleepers.forEach(peer -> peer.life.rouse());
        return !sleepers.isEmpty();
    }

    void end() {
        peers.forEach(Peer::die);
    }
}
