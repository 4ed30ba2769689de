package dev.maynard.benchmarks.behaviour;

import org.junit.jupiter.api.Nested;

/**
 * Jakarta Transactions 2.0, as Maynard and Narayana both give it. Where they differ, a test says so by calling {@link
 * Behaviour#difference}, and docs/narayana-differences.md gives the reason.
 */
abstract class BehaviourSuite {
    abstract Subject subject();

    @Nested
    class Demarcation extends DemarcationBehaviour {
        Demarcation() {
            super(subject());
        }
    }

    @Nested
    class Suspension extends SuspensionBehaviour {
        Suspension() {
            super(subject());
        }
    }

    @Nested
    class Enlistment extends EnlistmentBehaviour {
        Enlistment() {
            super(subject());
        }
    }

    @Nested
    class Synchronizations extends SynchronizationBehaviour {
        Synchronizations() {
            super(subject());
        }
    }

    @Nested
    class Registry extends RegistryBehaviour {
        Registry() {
            super(subject());
        }
    }

    @Nested
    class Timeouts extends TimeoutBehaviour {
        Timeouts() {
            super(subject());
        }
    }

    @Nested
    class Completion extends CompletionBehaviour {
        Completion() {
            super(subject());
        }
    }

    @Nested
    class ResourceErrors extends ResourceErrorBehaviour {
        ResourceErrors() {
            super(subject());
        }
    }
}
