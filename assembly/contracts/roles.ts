import { Address, emit, FastMap, transaction } from "../index";

/** `by` gave `account` a role that it did not have. */
@event
class RoleGranted {
  constructor(
    public role: string,
    public account: Address,
    public by: Address,
  ) {}
}

/** `by` took a role from `account`. */
@event
class RoleRevoked {
  constructor(
    public role: string,
    public account: Address,
    public by: Address,
  ) {}
}

/** From now on, those with the role `admin` grant and revoke `role`. */
@event
class RoleAdminChanged {
  constructor(
    public role: string,
    public admin: string,
  ) {}
}

@borsh
class RoleMember {
  constructor(
    public role: string,
    public account: Address,
  ) {}
}

/**
 * Keeps methods for groups of accounts. A role is any string. Each has an admin role, whose members
 * grant and revoke it: `Roles.ADMIN`, unless `setAdmin` names another.
 *
 * ```ts
 * @expose roles: Roles = new Roles();
 *
 * @init
 * init(admin: Address): void {
 *   this.roles.grant(Roles.ADMIN, admin);
 * }
 *
 * @call
 * set_price(price: u64): void {
 *   this.roles.requireRole("oracle");
 *   this.price = price;
 * }
 * ```
 *
 * Deliberate limits:
 * - Nobody starts with a role, not even the deployer.
 * - An admin does not have the roles that it manages, though it can grant them to itself.
 * - Admins can remove each other, and the last can leave, after which no role changes hands.
 * - Members cannot be listed. The events tell who they are.
 */
@contractField
export class Roles {
  // A getter, since the text of a constant would be in every contract that imports any part.
  /** The role that manages all others by default, and itself. */
  static get ADMIN(): string {
    return "admin";
  }

  private members: FastMap<RoleMember, bool> = new FastMap<RoleMember, bool>();
  private admins: FastMap<string, string> = new FastMap<string, string>();

  /** Whether `account` has `role`. It never fails. */
  @view
  has_role(role: string, account: Address): bool {
    return this.members.has(new RoleMember(role, account));
  }

  /** The role whose members grant and revoke `role`. It never fails. */
  @view
  role_admin(role: string): string {
    return this.admins.getOr(role, Roles.ADMIN);
  }

  /**
   * Gives `role` to `account`.
   *
   * - Fails unless the caller has the admin role of `role`.
   * - Emits `RoleGranted`, unless the account has the role already.
   */
  @call
  grant_role(role: string, account: Address): void {
    this.requireRole(this.role_admin(role));
    this.grant(role, account);
  }

  /**
   * Takes `role` from `account`.
   *
   * - Fails unless the caller has the admin role of `role`.
   * - Emits `RoleRevoked`, if the account had the role.
   */
  @call
  revoke_role(role: string, account: Address): void {
    this.requireRole(this.role_admin(role));
    this.revoke(role, account);
  }

  /**
   * Gives up one of the caller's own roles.
   *
   * - Fails unless the caller has it, so that a mistyped role does not pass for given up.
   * - Emits `RoleRevoked`.
   */
  @call
  renounce_role(role: string): void {
    this.requireRole(role);
    this.revoke(role, transaction.callingAccount());
  }

  /** Fails unless the caller has `role`. */
  requireRole(role: string): void {
    assert(this.has_role(role, transaction.callingAccount()), `The caller lacks the role ${role}`);
  }

  /**
   * Gives `role` to `account`. It does not check the caller.
   *
   * - Never fails.
   * - Emits `RoleGranted`, unless the account has the role already.
   */
  grant(role: string, account: Address): void {
    if (this.has_role(role, account)) return;
    this.members.set(new RoleMember(role, account), true);
    emit(new RoleGranted(role, account, transaction.callingAccount()));
  }

  /**
   * Takes `role` from `account`. It does not check the caller.
   *
   * - Never fails.
   * - Emits `RoleRevoked`, if the account had the role.
   */
  revoke(role: string, account: Address): void {
    if (!this.members.delete(new RoleMember(role, account))) return;
    emit(new RoleRevoked(role, account, transaction.callingAccount()));
  }

  /**
   * Lets the members of `admin`, and only them, grant and revoke `role`. It does not check the caller.
   *
   * - Never fails.
   * - Emits `RoleAdminChanged`.
   */
  setAdmin(role: string, admin: string): void {
    this.admins.set(role, admin);
    emit(new RoleAdminChanged(role, admin));
  }
}
