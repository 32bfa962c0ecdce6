//! Answers each line of standard input with one line, using the real runtime. Bytes are in hex.
//! `../session.ts` writes the requests and gives its own answers in the same form.

mod probestack;
mod world;

use std::io::{stdin, BufRead};
use std::panic::{catch_unwind, AssertUnwindSafe};
use std::str::FromStr;

use pchain_runtime::{BlockProposalStats, BlockchainParams, ValidatorPerformance};
use world::World;

struct Words<'a>(std::str::Split<'a, char>);

impl<'a> Words<'a> {
    fn text(&mut self) -> &'a str {
        self.0.next().expect("a request is too short")
    }

    fn bytes(&mut self) -> Vec<u8> {
        hex::decode(self.text()).expect("expected hex")
    }

    fn address(&mut self) -> [u8; 32] {
        self.bytes().try_into().expect("expected 32 bytes")
    }

    fn number<T: FromStr>(&mut self) -> T {
        self.text().parse().ok().expect("expected a number")
    }

    fn is_done(&self) -> bool {
        self.0.clone().next().is_none()
    }

    fn block(&mut self) -> BlockchainParams {
        BlockchainParams {
            this_block_number: self.number(),
            timestamp: self.number(),
            prev_block_hash: self.address(),
            this_base_fee: self.number(),
            proposer_address: self.address(),
            treasury_address: self.address(),
            validator_performance: (!self.is_done()).then(|| self.performance()),
            ..Default::default()
        }
    }

    fn performance(&mut self) -> ValidatorPerformance {
        let mut performance = ValidatorPerformance {
            blocks_per_epoch: self.number(),
            ..Default::default()
        };
        while !self.is_done() {
            let (operator, blocks) = (self.address(), self.number());
            performance
                .stats
                .insert(operator, BlockProposalStats::new(blocks));
        }
        performance
    }
}

fn answer(world: &mut World, words: &mut Words) -> String {
    match words.text() {
        "transaction" => world.transaction(&words.bytes(), words.block()),
        "view" => world.view(&words.bytes(), words.number()),
        "account" => world.account(words.address()),
        "set-balance" => world.set_balance(words.address(), words.number()),
        "set-storage" => world.set_storage(words.address(), words.bytes(), words.bytes()),
        "set-code" => world.set_code(words.address(), words.bytes()),
        "revert" => world.revert(words.address()),
        "time" => world.take_time(),
        "sign" => world::sign(words.address(), &words.bytes()),
        other => panic!("unknown request {other}"),
    }
}

/// The one optional argument is a folder for the runtime's cache of compiled modules.
fn main() {
    let mut world = World::new(std::env::args().nth(1));
    for line in stdin().lock().lines() {
        let line = line.expect("cannot read a request");
        let mut words = Words(line.split(' '));
        let result = catch_unwind(AssertUnwindSafe(|| answer(&mut world, &mut words)));
        println!("{}", result.unwrap_or_else(|_| "panic".into()));
    }
}
