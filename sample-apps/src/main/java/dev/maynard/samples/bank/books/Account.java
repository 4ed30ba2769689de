package dev.maynard.samples.bank.books;

import jakarta.persistence.Entity;

/** A customer's money. */
@Entity
class Account extends Balance {}
