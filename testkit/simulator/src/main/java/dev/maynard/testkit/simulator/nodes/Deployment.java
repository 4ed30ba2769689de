package dev.maynard.testkit.simulator.nodes;

import dev.maynard.testkit.simulator.chance.Fate;
import dev.maynard.testkit.simulator.resources.Address;
import dev.maynard.testkit.simulator.resources.Estate;
import java.util.ArrayList;
import java.util.List;

/** An application, and the resources that its nodes are given. */
record Deployment(String application, List<Address> resources) {
    /** One to three applications. The first has most of the resources, and the others have any of them. */
    static List<Deployment> draw(Fate fate, Estate estate) {
        List<Deployment> all = new ArrayList<>();
        for (String name : List.of("bank", "shop", "mail").subList(0, 1 + fate.below(3))) {
            List<Address> resources = new ArrayList<>(estate.addresses());
            int kept = all.isEmpty() ? Math.max(2, resources.size() - fate.below(2)) : 1 + fate.below(resources.size());
            while (resources.size() > kept) resources.remove(fate.below(resources.size()));
            all.add(new Deployment(name, List.copyOf(resources)));
        }
        return all;
    }

    /** The same application in another release, which lacks a resource. */
    Deployment reduced(Fate fate) {
        List<Address> fewer = new ArrayList<>(resources);
        fewer.remove(fate.below(fewer.size()));
        return new Deployment(application, List.copyOf(fewer));
    }
}
