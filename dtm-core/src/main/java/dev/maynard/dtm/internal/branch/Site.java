package dev.maynard.dtm.internal.branch;

/**
 * Where a branch lives.
 *
 * @param resource the resource's name; empty for a plain {@code XAResource}
 * @param server the server's identity; empty where there is none
 * @param messages whether committing it makes messages visible
 */
public record Site(String resource, String server, boolean messages) {
    public static final Site UNNAMED = new Site("", "", false);

    public boolean isNamed() {
        return !resource.isEmpty();
    }

    /** Whether the other is this same resource on this same server, so that its silence about a branch is proof. */
    public boolean isSameAs(Site other) {
        return isNamed() && resource.equals(other.resource) && isServedBy(other);
    }

    /** Whether the other may be this server, under any name. A copy of a database lists the same branches. */
    public boolean isServedBy(Site other) {
        return server.isEmpty() || server.equals(other.server);
    }
}
