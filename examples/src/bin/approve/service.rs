//! The policy, and the part of a service that asks it.

use crate::model::{Mandate, Membership, Request, TeamId};
use consfree::Error;
use policy::Objection;

consfree::consfree! {
    #[class(P)]
    mod policy {
        extern type UserId = crate::model::UserId;
        extern type TeamId = crate::model::TeamId;
        extern type AccountId = crate::model::AccountId;
        extern type Address = std::net::IpAddr;
        extern type Network = crate::model::Network;
        extern fn contains : Network -> Address -> bool = crate::model::Network::contains;

        data Money for crate::model::Money = Money { cents: u64 };
        data Time for crate::model::Time = Time { minutes: u16 };
        data Window for crate::model::Window = Window { opens: Time, closes: Time };
        data Membership for crate::model::Membership = Membership { user: UserId, team: TeamId };
        data Mandate for crate::model::Mandate =
            Mandate { team: TeamId, account: AccountId, limit: Money, hours: Window, network: Network };
        data Request for crate::model::Request =
            Request { user: UserId, account: AccountId, amount: Money, time: Time, address: Address };

        /// Why a mandate does not cover a request.
        data Objection = OverLimit | OutOfHours | WrongNetwork;

        input members : [Membership];
        input mandates : [Mandate];

        /// Each team whose mandate covers the request.
        pub approving : Request -> TeamId;
        approving request =
            let mandate = held request in if has!(objection request mandate) then fail else mandate.team;

        /// What stands in the way of each of the user's mandates for the account.
        pub objections : Request -> (TeamId, Objection);
        objections request = let mandate = held request in (mandate.team, objection request mandate);

        held (Request { user, account, .. }) =
            let Membership { ^user, team } <- members in
            let mandate <- mandates in
            if mandate.team == team && mandate.account == account then mandate else fail;

        objection : Request -> Mandate -> Objection;
        objection request mandate = choose
            (if request.amount.cents > mandate.limit.cents then OverLimit else fail)
            (if is_open mandate.hours request.time then fail else OutOfHours)
            (if contains mandate.network request.address then fail else WrongNetwork);

        is_open (Window { opens, closes }) (Time { minutes: now }) =
            if opens.minutes < closes.minutes then opens.minutes <= now && now < closes.minutes
            else opens.minutes <= now || now < closes.minutes;
    }
}

/// Decides requests. A clone is cheap, and any number of threads may share one.
#[derive(Clone)]
pub struct Approvals {
    policy: policy::Loaded,
}

/// The answer to a request.
pub enum Verdict {
    /// Under the mandates of these teams.
    Approved(Vec<TeamId>),
    /// With all that is wrong with each of the user's mandates for the account.
    Refused(Vec<(TeamId, &'static str)>),
}

impl Approvals {
    pub fn new(members: &[Membership], mandates: &[Mandate]) -> Self {
        Self { policy: policy::Inputs { members, mandates }.load() }
    }

    /// The approvals after a user has joined a team. These stay as they are, so a request that is
    /// being decided meanwhile sees one whole state.
    pub fn with(&self, membership: Membership) -> Self {
        Self { policy: self.policy.edit().insert_members([membership]).commit() }
    }

    pub fn without(&self, membership: Membership) -> Self {
        Self { policy: self.policy.edit().remove_members([membership]).commit() }
    }

    pub fn decide(&self, request: &Request) -> Result<Verdict, Error> {
        let teams = self.policy.approving(request).decide()?;
        if !teams.is_empty() {
            return Ok(Verdict::Approved(teams));
        }
        let objections = self.policy.objections(request).decide()?;
        Ok(Verdict::Refused(objections.into_iter().map(|(team, it)| (team, words(it))).collect()))
    }
}

fn words(objection: Objection) -> &'static str {
    match objection {
        Objection::OverLimit => "the amount is over its limit",
        Objection::OutOfHours => "it is outside its hours",
        Objection::WrongNetwork => "the address is outside its network",
    }
}
