//! A world state that is closed after every change, as a node closes it after every block.

use std::collections::HashMap;
use std::sync::{Arc, RwLock};
use std::time::{Duration, Instant};

use pchain_runtime::{BlockchainParams, Cache, Runtime};
use pchain_types::blockchain::{Command, Transaction};
use pchain_types::cryptography::{Keypair, PublicKey, SecretKey};
use pchain_types::serialization::{Deserializable, Serializable};
use pchain_world_state::{keys::AppKey, states::WorldState, storage::WorldStateStorage};

/// Nothing is ever deleted, so every earlier root stays valid.
#[derive(Clone, Default)]
struct Nodes(Arc<RwLock<HashMap<Vec<u8>, Vec<u8>>>>);

impl WorldStateStorage for Nodes {
    fn get(&self, key: &Vec<u8>) -> Option<Vec<u8>> {
        self.0.read().unwrap().get(key).cloned()
    }
}

pub struct World {
    runtime: Runtime,
    nodes: Nodes,
    root: Option<[u8; 32]>,
    /// Time spent on transactions and their state roots, without parsing or printing.
    busy: Duration,
}

impl World {
    pub fn new(cache_folder: Option<String>) -> Self {
        let runtime = match cache_folder {
            Some(folder) => Runtime::new().set_smart_contract_cache(Cache::new(folder)),
            None => Runtime::new(),
        };
        Self {
            runtime,
            nodes: Nodes::default(),
            root: None,
            busy: Duration::ZERO,
        }
    }

    fn open(&self) -> WorldState<Nodes> {
        match self.root {
            Some(root) => WorldState::open(self.nodes.clone(), root).unwrap(),
            None => WorldState::initialize(self.nodes.clone()),
        }
    }

    fn close(&mut self, state: WorldState<Nodes>) -> String {
        let changes = state.commit_and_close();
        self.nodes.0.write().unwrap().extend(changes.inserts);
        self.revert(changes.next_state_hash)
    }

    pub fn revert(&mut self, root: [u8; 32]) -> String {
        self.root = Some(root);
        hex::encode(root)
    }

    pub fn transaction(&mut self, bytes: &[u8], block: BlockchainParams) -> String {
        let transaction = Transaction::deserialize(bytes).unwrap();
        let started = Instant::now();
        let result = self.runtime.transition(self.open(), transaction, block);
        let Some(receipt) = result.receipt else {
            return format!("invalid {:?}", result.error.unwrap());
        };
        let root = self.close(result.new_state);
        self.busy += started.elapsed();
        let mut answer = format!("{} {root}", hex::encode(receipt.serialize()));
        if let Some(changes) = result.validator_changes {
            for (operator, power) in changes.new_validator_set {
                answer += &format!(" {}={power}", hex::encode(operator));
            }
            for operator in changes.remove_validator_set {
                answer += &format!(" -{}", hex::encode(operator));
            }
        }
        answer
    }

    /// The nanoseconds that transactions have taken since this was last asked.
    pub fn take_time(&mut self) -> String {
        std::mem::take(&mut self.busy).as_nanos().to_string()
    }

    pub fn view(&self, command: &[u8], gas_limit: u64) -> String {
        let Ok(Command::Call(call)) = Command::deserialize(command) else {
            panic!("a view needs a Call command");
        };
        let (receipt, _) = self.runtime.view(
            self.open(),
            gas_limit,
            call.target,
            call.method,
            call.arguments,
        );
        hex::encode(receipt.serialize())
    }

    pub fn account(&self, address: [u8; 32]) -> String {
        let state = self.open();
        let storage_hash = state.account_storage_hash(&address).map(hex::encode);
        let (balance, nonce) = (state.balance(address), state.nonce(address));
        format!("{balance} {nonce} {}", storage_hash.unwrap_or_default())
    }

    pub fn set_balance(&mut self, address: [u8; 32], balance: u64) -> String {
        let mut state = self.open();
        state.cached().set_balance(address, balance);
        self.close(state)
    }

    pub fn set_storage(&mut self, address: [u8; 32], key: Vec<u8>, value: Vec<u8>) -> String {
        let mut state = self.open();
        let key = AppKey::new(key);
        state.cached().set_storage_value(address, key, value);
        self.close(state)
    }

    pub fn set_code(&mut self, address: [u8; 32], code: Vec<u8>) -> String {
        let mut state = self.open();
        state.cached().set_code(address, code);
        state.cached().set_cbi_version(address, 0);
        self.close(state)
    }
}

/// Signs the body of an unsigned transaction.
pub fn sign(seed: [u8; 32], bytes: &[u8]) -> String {
    let secret = SecretKey::from_bytes(&seed).unwrap();
    let public = PublicKey::from(&secret);
    let body = Transaction::deserialize(bytes).unwrap();
    let signed = Transaction::new(
        &Keypair { secret, public },
        body.nonce,
        body.commands,
        body.gas_limit,
        body.max_base_fee_per_gas,
        body.priority_fee_per_gas,
    );
    hex::encode(signed.serialize())
}
