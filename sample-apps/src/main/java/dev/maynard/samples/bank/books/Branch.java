package dev.maynard.samples.bank.books;

import jakarta.persistence.Entity;

/** The sum of a branch's tellers, and so of its accounts. */
@Entity
class Branch extends Balance {}
