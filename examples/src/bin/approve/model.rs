//! The service's own types. None of them knows of consfree.

use std::net::IpAddr;
use std::str::FromStr;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct UserId(pub String);

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TeamId(pub String);

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct AccountId(pub String);

#[derive(Clone, Copy, Debug)]
pub struct Money {
    pub cents: u64,
}

/// A time of day.
#[derive(Clone, Copy, Debug)]
pub struct Time {
    pub minutes: u16,
}

/// From `opens` up to `closes`, which may be on the next day.
#[derive(Clone, Copy, Debug)]
pub struct Window {
    pub opens: Time,
    pub closes: Time,
}

/// The addresses that share their first `bits` with `address`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Network {
    address: IpAddr,
    bits: u32,
}

#[derive(Clone, Debug)]
pub struct Membership {
    pub user: UserId,
    pub team: TeamId,
}

/// A team's right to approve payments from an account.
#[derive(Clone, Debug)]
pub struct Mandate {
    pub team: TeamId,
    pub account: AccountId,
    pub limit: Money,
    pub hours: Window,
    pub network: Network,
}

/// A user's attempt to approve a payment.
#[derive(Clone, Debug)]
pub struct Request {
    pub user: UserId,
    pub account: AccountId,
    pub amount: Money,
    pub time: Time,
    pub address: IpAddr,
}

impl Network {
    pub fn contains(&self, address: &IpAddr) -> bool {
        let common_bits = match (self.address, address.to_canonical()) {
            (IpAddr::V4(own), IpAddr::V4(other)) => {
                (own.to_bits() ^ other.to_bits()).leading_zeros()
            }
            (IpAddr::V6(own), IpAddr::V6(other)) => {
                (own.to_bits() ^ other.to_bits()).leading_zeros()
            }
            _ => return false,
        };
        common_bits >= self.bits
    }
}

impl FromStr for Network {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let read = || {
            let (address, bits) = text.split_once('/')?;
            let (address, bits): (IpAddr, _) = (address.parse().ok()?, digits(bits)?);
            (bits <= if address.is_ipv4() { 32 } else { 128 }).then_some(Self { address, bits })
        };
        read().ok_or("write a network as in 10.1.0.0/16")
    }
}

impl FromStr for Money {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (whole, fraction) = text.split_once('.').unwrap_or((text, "0"));
        let cents = digits(&format!("{whole}{fraction:0<2}"));
        let cents = cents.filter(|_| !whole.is_empty() && fraction.len() <= 2);
        Ok(Self { cents: cents.ok_or("write an amount as in 1250.50, with no sign or unit")? })
    }
}

impl FromStr for Time {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let read = || {
            let (hours, minutes) =
                text.split_once(':').filter(|(_, minutes)| minutes.len() == 2)?;
            let (hours, minutes): (u8, u8) = (digits(hours)?, digits(minutes)?);
            (hours < 24 && minutes < 60).then(|| u16::from(hours) * 60 + u16::from(minutes))
        };
        Ok(Self { minutes: read().ok_or("write a time as in 09:30, from 00:00 to 23:59")? })
    }
}

/// A number that is written without a sign.
fn digits<T: FromStr>(text: &str) -> Option<T> {
    text.parse().ok().filter(|_| !text.starts_with('+'))
}
